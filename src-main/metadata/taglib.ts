import type { Format } from '../../src-shared/formats.ts';
import type { ByteSource } from '../base/byte-source.ts';
import { NO_BYTES } from '../tags/bytes.ts';
import { outerTags } from '../tags/containers/outer-tags.ts';
import { spliced } from '../tags/edit/splices.ts';
import type { TagLibHost } from './taglib-host.ts';

/** What TagLib finds in a file. */
export interface TagLibTags {
  /** What it takes the file for. */
  kind: string;
  /** Under TagLib's own keys, such as `ALBUMARTIST`. */
  properties: Record<string, string[]>;
  pictures: unknown[];
}

/** WebAssembly memory never shrinks, so an instance that a huge cover has grown beyond this is let go. */
const MAX_KEPT_BYTES = 96 * 1024 * 1024;
/** Room for two of the longest frames that stereo AAC can have. */
const ADTS_END_BYTES = 4096;

/** This thread's one instance. */
let loading: Promise<TagLibHost> | undefined;

/** TagLib would walk the frames of ADTS for their bit rate, so it gets only the two ends of the audio. */
function withoutMostAudio(file: ByteSource): ByteSource {
  const { start, end } = outerTags(file);
  const remove = end - start - 2 * ADTS_END_BYTES;
  return remove > 0 ? spliced(file, [{ offset: start + ADTS_END_BYTES, remove, insert: NO_BYTES }]) : file;
}

/** Throws if TagLib cannot read the file. It tries the kind that the extension names before it looks at the bytes. */
export async function readWithTagLib(file: ByteSource, format: Format, extension: string): Promise<TagLibTags> {
  const host = await (loading ??= import('./taglib-host.ts').then(({ loadTagLib }) => loadTagLib()));
  try {
    const tags = host.open(format === 'adts' ? withoutMostAudio(file) : file, extension);
    return { kind: tags.getFormat(), properties: tags.getProperties(), pictures: tags.getPictures() };
  } catch (error) {
    // After a trap, the instance's memory cannot be trusted with the next file.
    if (error instanceof WebAssembly.RuntimeError) loading = undefined;
    throw error;
  } finally {
    if (host.memoryBytes() > MAX_KEPT_BYTES) loading = undefined;
  }
}
