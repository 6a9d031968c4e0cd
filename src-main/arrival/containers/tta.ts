import { crc32 } from 'node:zlib';
import type { Flaw, Suspect } from '../check.ts';
import { flawBehindAudio } from '../cut-tag.ts';
import { overlapBytes, zeroRuns } from '../zeros.ts';

const HEADER_BYTES = 22;
const CRC_BYTES = 4;
const FRAME_SECONDS = 256 / 245;

/** A table gives the length of each frame. Silence is coded as zeros, so the frame's checksum tells it from a hole. */
export function checkTta(suspect: Suspect): Flaw | null {
  const { file, stream } = suspect;
  const header = file.read(stream.start, HEADER_BYTES);
  const frameSamples = Math.floor(header.readUInt32LE(10) * FRAME_SECONDS);
  if (frameSamples === 0) return null;
  const tableBytes = 4 * Math.ceil(header.readUInt32LE(14) / frameSamples);
  let start = stream.start + HEADER_BYTES + tableBytes + CRC_BYTES;
  if (start > stream.end) return 'cut';
  const table = file.read(stream.start + HEADER_BYTES, tableBytes);
  const runs = [...zeroRuns(file, { start, end: stream.end })];
  for (let entry = 0; entry < tableBytes; entry += 4) {
    const frame = { start, end: start + table.readUInt32LE(entry) };
    if (frame.end > stream.end) return 'cut';
    if (runs.some((run) => overlapBytes(run, frame) > 0)) {
      const bytes = file.read(start, frame.end - start);
      if (crc32(bytes.subarray(0, -CRC_BYTES)) !== bytes.readUInt32LE(bytes.length - CRC_BYTES)) return 'holes';
    }
    start = frame.end;
  }
  return flawBehindAudio(suspect, start);
}
