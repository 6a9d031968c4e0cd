import type { ByteSource } from '../../base/byte-source.ts';
import { type Span, textAt } from '../../tags/bytes.ts';
import { type Chunk, HEADER_BYTES, type Iff, readIff } from '../../tags/containers/iff/chunks.ts';
import type { Flaw, Suspect } from '../check.ts';
import { endsInZeros, hasInnerDropout, isDropout, startsAbruptly, zeroRuns } from '../zeros.ts';

/** A program that writes to a pipe states the largest size that it dares: just about 2 GB, or 4 GB, or all ones. */
function isPlaceholder(bytes: number): boolean {
  const isNear = (limit: number): boolean => bytes >= limit - 2 ** 24 && bytes <= limit + 1024;
  return isNear(2 ** 31) || isNear(2 ** 32) || bytes >= 2 ** 62;
}

/** Silence starts in all channels at once. A write stops wherever it stops. */
function startsBetweenChannels(file: ByteSource, { chunks, isBigEndian }: Iff, audio: Chunk, run: Span): boolean {
  const format = chunks.find(({ id }) => id === 'fmt ');
  if (!format || isBigEndian) return false;
  const fields = file.read(format.start, 16);
  const [channels, frameBytes] = [fields.readUInt16LE(2), fields.readUInt16LE(12)];
  const written = (run.start - audio.start) % frameBytes;
  return channels === 2 && frameBytes <= 16 && written > 0 && written <= frameBytes / 2;
}

/** WAV, RF64 and AIFF. */
export function checkIff(suspect: Suspect): Flaw | null {
  const { file, stream } = suspect;
  const iff = readIff(file);
  const { audio, chunks, size } = iff;
  const outerEnd = iff.start + HEADER_BYTES + size.value;
  if (!audio) return outerEnd > file.size ? 'cut' : endsInZeros(file, stream) ? 'holes' : null;
  if (audio.end > file.size && !isPlaceholder(audio.end - audio.start)) return 'cut';

  // An outer size that is too large proves nothing alone, since many programs get it wrong.
  const { next } = chunks.at(-1)!;
  const isChunkBegun = next < stream.end && /^[A-Za-z][ -~]{0,3}$/.test(textAt(file, next, 4));
  if (isChunkBegun && outerEnd > file.size && !isPlaceholder(size.value)) return 'cut';

  const isHole = (run: Span): boolean => {
    if (isDropout(suspect, audio, run)) return true;
    // The zeros run on over the place of the chunks that the outer size promises.
    const blanksChunks = run.end === audio.end && outerEnd >= next + HEADER_BYTES && chunks.at(-1) === audio;
    const isMisplaced =
      (blanksChunks && textAt(file, next, 4) === '\0\0\0\0') || startsBetweenChannels(file, iff, audio, run);
    return isMisplaced && run.start > audio.start && startsAbruptly(file, run);
  };
  if (zeroRuns(file, audio).some(isHole)) return 'holes';
  return chunks.some((chunk) => chunk.id.toLowerCase() === 'id3 ' && hasInnerDropout(suspect, chunk)) ? 'holes' : null;
}
