import type { ByteSource } from '../../base/byte-source.ts';
import type { Flaw, Suspect } from '../check.ts';
import { flawBehindAudio } from '../cut-tag.ts';
import { blanksHeader, isDropout, zeroRuns } from '../zeros.ts';

/** From this version on, a descriptor gives the length of each part of the file. */
const DESCRIPTOR_VERSION = 3980;
const OLD_HEADER_BYTES = 32;
const HAS_PEAK = 4;
const HAS_SEEK_COUNT = 16;
const LACKS_WAV_HEADER = 32;

/** Offsets count from the start of the stream. Old versions do not say where the audio ends. */
interface Layout {
  seekTableAt: number;
  frames: number;
  end?: number;
}

function layoutOf(file: ByteSource, start: number): Layout {
  const head = file.read(start, 36);
  const uint32 = (offset: number): number => head.readUInt32LE(offset);
  if (head.readUInt16LE(4) < DESCRIPTOR_VERSION) {
    const flags = head.readUInt16LE(8);
    const extras =
      (flags & HAS_PEAK ? 4 : 0) + (flags & HAS_SEEK_COUNT ? 4 : 0) + (flags & LACKS_WAV_HEADER ? 0 : uint32(16));
    return { seekTableAt: OLD_HEADER_BYTES + extras, frames: uint32(24) };
  }
  const seekTableAt = uint32(8) + uint32(12);
  const end = seekTableAt + uint32(16) + uint32(20) + uint32(24) + uint32(28) * 2 ** 32 + uint32(32);
  return {
    seekTableAt,
    end,
    frames: start + end > file.size ? 0 : file.read(start + uint32(8) + 12, 4).readUInt32LE(0),
  };
}

/** The range coder writes silence as zeros, but each frame starts with a checksum. */
export function checkMonkeysAudio(suspect: Suspect): Flaw | null {
  const { file, stream } = suspect;
  const { seekTableAt, frames, end } = layoutOf(file, stream.start);
  if (stream.start + (end ?? seekTableAt + 4 * frames) > stream.end) return 'cut';
  const table = file.read(stream.start + seekTableAt, 4 * frames);
  const starts = Array.from({ length: table.length >> 2 }, (_, frame) => stream.start + table.readUInt32LE(4 * frame));
  if (starts.some((start) => start >= stream.end)) return 'cut';
  const audio = { start: starts[0] ?? stream.end, end: end === undefined ? stream.end : stream.start + end };
  const runs = [...zeroRuns(file, audio)];
  if (blanksHeader(runs, starts) || runs.some((run) => isDropout(suspect, audio, run))) return 'holes';
  return flawBehindAudio(suspect, audio.end);
}
