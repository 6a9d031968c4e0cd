import type { ByteSource } from '../../../base/byte-source.ts';
import { type Span, textAt } from '../../bytes.ts';
import { checkItemCount, damage, unlessDamaged } from '../../refusals.ts';
import { endBeforeTags, leadingTags } from '../outer-tags.ts';

export const HEADER_BYTES = 8;
export const WAVE_MAGIC = /^RIF[FX].{4}WAVE/s;
export const RF64_MAGIC = /^(RF|BW)64.{4}WAVE/s;
export const AIFF_MAGIC = /^FORM.{4}AIF[FC]/s;

/** The span is that of the body as its size declares it. `next` is behind the pad byte of an odd size, if there is one. */
export interface Chunk extends Span {
  id: string;
  next: number;
}

/** The outline of a WAV, RF64 or AIFF file. */
export interface Iff {
  /** Where the outer header starts, which is behind any ID3v2 tags. */
  start: number;
  /** `RIFF`, `RIFX`, `RF64`, `BW64` or `FORM`. */
  magic: string;
  /** `WAVE`, `AIFF` or `AIFC`. */
  form: string;
  isBigEndian: boolean;
  /** Where the outer size is stored: in RF64, that is the `ds64` chunk (EBU Tech 3306). */
  size: { offset: number; width: number; value: number };
  /** The chunks up to the first bytes that are no chunk, or up to a chunk of metadata that is cut short. */
  chunks: Chunk[];
  /** The `data` or `SSND` chunk, which alone may end beyond the file. In RF64 its size is that of `ds64`. */
  audio: Chunk | undefined;
}

/** For a file that is known to be WAV, RF64 or AIFF. It refuses one whose outer header is broken. */
export function readIff(file: ByteSource): Iff {
  const { start } = leadingTags(file);
  const magic = textAt(file, start, 4);
  const isBigEndian = magic === 'FORM' || magic === 'RIFX';
  const uint32 = (offset: number): number => file.read(offset, 4)[isBigEndian ? 'readUInt32BE' : 'readUInt32LE'](0);
  const uint64 = (offset: number): number => Number(file.read(offset, 8).readBigUInt64LE(0));
  const is64 = magic === 'RF64' || magic === 'BW64';
  if (is64 && (textAt(file, start + 12, 4) !== 'ds64' || uint32(start + 16) < 16)) {
    throw damage('its ds64 chunk is missing');
  }
  const size = is64
    ? { offset: start + 20, width: 8, value: uint64(start + 20) }
    : { offset: start + 4, width: 4, value: uint32(start + 4) };
  const audioId = magic === 'FORM' ? 'SSND' : 'data';

  const chunkAt = (offset: number): Omit<Chunk, 'next'> | null => {
    const id = textAt(file, offset, 4);
    if (offset + HEADER_BYTES > file.size || !/^[!-~][ -~]{3}$/.test(id)) return null;
    const end = offset + HEADER_BYTES + (is64 && id === audioId ? uint64(start + 28) : uint32(offset + 4));
    return end <= file.size || id === audioId ? { id, start: offset + HEADER_BYTES, end } : null;
  };
  const chunks: Chunk[] = [];
  for (let chunk = chunkAt(start + 12); chunk; chunk = chunkAt(chunks.at(-1)!.next)) {
    const { end } = chunk;
    // Some writers leave out the pad byte.
    const isPadded =
      (end - chunk.start) % 2 === 1 &&
      end < file.size &&
      (chunkAt(end + 1) || !(chunkAt(end) || endBeforeTags(file, end) === end));
    checkItemCount(chunks.push({ ...chunk, next: isPadded ? end + 1 : end }));
  }
  const audio = chunks.find(({ id }) => id === audioId);
  return { start, magic, form: textAt(file, start + 8, 4), isBigEndian, size, chunks, audio };
}

/** For any file. Null if it is not WAV, RF64 or AIFF, or if its outer header is broken. */
export function findIff(file: ByteSource): Iff | null {
  const head = textAt(file, leadingTags(file).start, 12);
  if (![WAVE_MAGIC, RF64_MAGIC, AIFF_MAGIC].some((magic) => magic.test(head))) return null;
  return unlessDamaged<Iff | null>(
    () => readIff(file),
    () => null,
  );
}
