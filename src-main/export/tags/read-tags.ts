import type { IAudioMetadata } from 'music-metadata';
import type { ByteSource } from '../../base/byte-source.ts';
import { withFileAsync } from '../../base/file-source.ts';
import type { CoverTrack } from '../../covers/picture.ts';
import { parseMetadata } from '../../library/metadata.ts';
import { blockSpans } from '../../tags/flac/blocks.ts';
import { asAtom } from '../../tags/mp4/atoms.ts';
import { MP4 } from '../../tags/mp4/container.ts';
import { freeform } from '../../tags/mp4/items.ts';
import { outerTags } from '../../tags/outer-tags.ts';
import { identify } from '../../tags/identify.ts';
import { type CopiedTags, type Field, OWN_ENCODER } from './copied-tags.ts';
import { isStale, knownName } from './field-names.ts';
import { fieldsOf } from './source-fields.ts';
import { otherFrames, readFrames, type SourceFrames, textTags } from './source-frames.ts';
import { picturesOf } from './source-pictures.ts';
import { CUE_SHEET } from './vorbis-writer.ts';

/** A part of the tags that is broken is left out, and the rest is still copied. */
function orElse<T>(read: () => T, fallback: T): T {
  try {
    return read();
  } catch {
    return fallback;
  }
}

function withExactTexts(native: IAudioMetadata['native'], source: SourceFrames): IAudioMetadata['native'] {
  const kind = `ID3v2.${source.version}`;
  const exact = textTags(source);
  const ids = new Set(exact.map(({ id }) => id));
  return { ...native, [kind]: [...exact, ...(native[kind] ?? []).filter(({ id }) => !ids.has(id))] };
}

/** The items that become neither a field nor a picture. */
function otherItems(file: ByteSource): Buffer[] {
  const items = MP4.holders(file)[0]!.lists[0]!.entries.map(({ bytes }) => asAtom(bytes));
  return items
    .filter((item) => {
      const custom = freeform(item);
      if (custom) return custom.mean !== 'com.apple.iTunes' && !isStale(custom.name);
      return item.type !== 'covr' && !knownName(item.type);
    })
    .map(({ bytes }) => bytes);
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

/** `askFfmpeg` is the last resort, for a file whose tags no parser of ours can read. */
export function readTags(track: CoverTrack, askFfmpeg: () => Promise<Field[]>): Promise<CopiedTags> {
  const { path, format } = track;
  return withFileAsync(path, async (file) => {
    const metadata = await parseMetadata(file, format, true).catch(() => null);
    const frames = orElse(() => readFrames(file, format), { version: 3, frames: [] });
    const fields = metadata ? fieldsOf(withExactTexts(metadata.native, frames)) : await askFfmpeg();
    return {
      fields: [...freshFields(fields), { name: 'ENCODER', value: OWN_ENCODER }],
      pictures: orElse(() => picturesOf(file, track, metadata?.common.picture ?? []), []),
      id3: otherFrames(frames),
      mp4Items: format === 'mp4' ? orElse(() => otherItems(file), []) : [],
      flacCueSheet: format === 'flac' ? orElse(() => cueSheetBlock(file), null) : null,
    };
  });
}

export async function isOwnCopy(path: string): Promise<boolean> {
  const metadata = await withFileAsync(path, (file) => parseMetadata(file, identify(file), false)).catch(() => null);
  return fieldsOf(metadata?.native ?? {}).some(({ name, value }) => name === 'ENCODER' && value === OWN_ENCODER);
}
