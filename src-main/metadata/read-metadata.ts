import type { Format } from '../../src-shared/formats.ts';
import type { ByteSource } from '../base/byte-source.ts';
import type { StreamHints } from '../base/stream-hints.ts';
import { parseMetadata } from './parse-metadata.ts';
import { hintsOf } from './stream-hints.ts';
import { NO_TAGS, tagsFromTagLib, tagsOf, type TrackTags } from './track-tags.ts';

/** Never throws: whether a file is audio is for the decoder to say. */
export async function readMetadata(file: ByteSource, format: Format): Promise<{ tags: TrackTags; hints: StreamHints }> {
  const metadata = await parseMetadata(file, format, false).catch(() => null);
  const hints = hintsOf(metadata, format);
  if (!metadata) return { hints, tags: format === 'other' ? NO_TAGS : await tagsFromTagLib(file, format) };
  return { hints, tags: tagsOf(metadata) };
}
