import type { Flaw, Suspect } from '../check.ts';
import { flawBehindAudio } from '../cut-tag.ts';
import { startsAbruptly, zeroRuns } from '../zeros.ts';

const FORMAT_AT = 28;
const CHUNK_HEADER_BYTES = 12;
const HEADERS_BYTES = 92;

/** Silence in DSD is an even mix of ones and zeros. Only the last block of each channel is padded with zeros. */
export function checkDsf(suspect: Suspect): Flaw | null {
  const { file } = suspect;
  if (file.size < HEADERS_BYTES) return 'cut';
  const uint64 = (offset: number): number => Number(file.read(offset, 8).readBigUInt64LE(0));
  const dataAt = FORMAT_AT + uint64(FORMAT_AT + 4);
  const end = dataAt + uint64(dataAt + 4);
  const [statedBytes, tagAt] = [uint64(12), uint64(20)];
  if (end > file.size || (tagAt >= file.size && statedBytes > file.size)) return 'cut';
  const format = file.read(FORMAT_AT, 48);
  const lastBlocksAt = end - format.readUInt32LE(24) * format.readUInt32LE(44);
  const runs = zeroRuns(file, { start: dataAt + CHUNK_HEADER_BYTES, end });
  if (runs.some((run) => run.start < lastBlocksAt && startsAbruptly(file, run))) return 'holes';
  return tagAt > 0 ? flawBehindAudio(suspect, tagAt) : null;
}
