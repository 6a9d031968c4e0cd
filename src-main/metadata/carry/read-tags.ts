import type { IAudioMetadata, IPicture, ITag } from 'music-metadata';
import type { Format } from '../../../src-shared/formats.ts';
import type { ByteSource } from '../../base/byte-source.ts';
import { withFileAsync } from '../../base/file-source.ts';
import type { CoverTrack } from '../picture.ts';
import { parseMetadata } from '../parse-metadata.ts';
import { blockSpans } from '../../tags/containers/flac/blocks.ts';
import { outerTags } from '../../tags/containers/outer-tags.ts';
import { identify } from '../../tags/registry.ts';
import { type CopiedTags, type Field, OWN_ENCODER } from './copied-tags.ts';
import { isStale } from './field-names.ts';
import { fieldsOf } from './source-fields.ts';
import { otherFrames, readFrames, textTags } from './source-frames.ts';
import { readItems } from './source-items.ts';
import { picturesOf } from './source-pictures.ts';
import { CUE_SHEET } from './vorbis-writer.ts';

export interface ForeignTags {
  fields: Field[];
  pictures: IPicture[];
}

/** In these, music-metadata may miss the tags without a word. */
const DOUBTFUL_FORMATS: Format[] = ['rf64', 'tak', 'tta', 'other'];

/** A part of the tags that is broken is left out, and the rest is still copied. */
function orElse<T>(read: () => T, fallback: T): T {
  try {
    return read();
  } catch {
    return fallback;
  }
}

/** Our own reading of some tags of one kind takes the place of music-metadata's. */
function corrected(native: IAudioMetadata['native'], kind: string, exact: ITag[]): IAudioMetadata['native'] {
  const ids = new Set(exact.map(({ id }) => id));
  return { ...native, [kind]: [...exact, ...(native[kind] ?? []).filter(({ id }) => !ids.has(id))] };
}

function cueSheetBlock(file: ByteSource): Buffer | null {
  const span = blockSpans(file, outerTags(file)).find(({ type }) => type === CUE_SHEET);
  return span ? file.read(span.start, span.end - span.start) : null;
}

/** A cue sheet may hold gain for each of its tracks. */
function freshFields(fields: Field[]): Field[] {
  return fields
    .filter(({ name }) => !isStale(name))
    .map(({ name, value }) => ({
      name,
      value: /^cuesheet$/i.test(name) ? value.replace(/^[ \t]*REM\s+REPLAYGAIN_.*\r?\n?/gim, '') : value,
    }));
}

/** `askFfmpeg` is the last resort, since it costs a process and keeps only one value of each field. */
export function readTags(track: CoverTrack, askFfmpeg: () => Promise<ForeignTags>): Promise<CopiedTags> {
  const { path, format } = track;
  return withFileAsync(path, async (file) => {
    const metadata = await parseMetadata(file, format, true).catch(() => null);
    const frames = orElse(() => readFrames(file, format), { version: 3, frames: [] });
    const items = format === 'mp4' ? orElse(() => readItems(file), null) : null;
    const native = corrected(metadata?.native ?? {}, `ID3v2.${frames.version}`, textTags(frames));
    let fields = fieldsOf(corrected(native, 'iTunes', items?.positions ?? []));
    let pictures = metadata?.common.picture ?? [];
    if (!metadata || DOUBTFUL_FORMATS.includes(format)) {
      const foreign = await askFfmpeg();
      if (fields.length === 0) fields = foreign.fields;
      if (pictures.length === 0) pictures = foreign.pictures;
    }
    return {
      fields: [...freshFields(fields), { name: 'ENCODER', value: OWN_ENCODER }],
      pictures: orElse(() => picturesOf(file, track, pictures), []),
      id3: otherFrames(frames),
      mp4Items: items?.others ?? [],
      flacCueSheet: format === 'flac' ? orElse(() => cueSheetBlock(file), null) : null,
    };
  });
}

export async function isOwnCopy(path: string): Promise<boolean> {
  const metadata = await withFileAsync(path, (file) => parseMetadata(file, identify(file), false)).catch(() => null);
  return fieldsOf(metadata?.native ?? {}).some(({ name, value }) => name === 'ENCODER' && value === OWN_ENCODER);
}
