import type { ByteSource } from '../../base/byte-source.ts';
import type { Span } from '../../tags/bytes.ts';
import { blockSpans, PICTURE } from '../../tags/containers/flac/blocks.ts';
import type { Flaw, Suspect } from '../check.ts';
import { flawBehindAudio } from '../cut-tag.ts';
import { hasInnerDropout, MIN_HOLE_BYTES, startOfZeros, zeroRuns } from '../zeros.ts';
import { type FrameHeader, headerAt, headersBackwards, possibleEnds } from './flac-frames.ts';

/** Room for the headers of a frame and of its subframes. */
const FRAME_OVERHEAD_BYTES = 64;
/** The last true header is among this many that are found. */
const MAX_CANDIDATES = 3;

interface Audio extends Span {
  blockSamples: number;
  /** Zero if the encoder could not go back to write it. */
  totalSamples: number;
  /** The length of a frame that is not compressed at all. */
  maxFrameBytes: number;
}

/** RFC 9639 §8.2. */
function audioOf(info: Buffer, span: Span): Audio {
  const blockSamples = info.readUInt16BE(2);
  const channels = ((info.readUInt8(12) >> 1) & 7) + 1;
  const bits = ((info.readUInt16BE(12) >> 4) & 31) + 1;
  const plainBytes = Math.ceil(((blockSamples || 0xffff) * channels * (bits + 1)) / 8) + FRAME_OVERHEAD_BYTES;
  const totalSamples = info.readUIntBE(13, 5) % 2 ** 36;
  return { ...span, blockSamples, totalSamples, maxFrameBytes: Math.max(plainBytes, info.readUIntBE(7, 3)) };
}

function headersBefore(file: ByteSource, audio: Audio, offset: number): FrameHeader[] {
  const span = { start: Math.max(audio.start, offset - audio.maxFrameBytes), end: offset };
  return headersBackwards(file, span).take(MAX_CANDIDATES).toArray();
}

function endsOf(file: ByteSource, audio: Audio, { offset }: FrameHeader): number[] {
  return possibleEnds(file, { start: offset, end: Math.min(audio.end, offset + audio.maxFrameBytes) });
}

/** An encoder that is told not to compress writes silence as zeros, in a frame whose checksum is right. */
function isWithinFrame(file: ByteSource, audio: Audio, run: Span): boolean {
  return headersBefore(file, audio, run.start).some((header) =>
    endsOf(file, audio, header).some((end) => end >= run.end && (end === audio.end || headerAt(file, end) !== null)),
  );
}

/** The last headers before `end`, however long the tag or junk is that follows them. */
function lastHeaders(file: ByteSource, audio: Audio, end: number): FrameHeader[] {
  const headers: FrameHeader[] = [];
  for (let at = end; at > audio.start && headers.length < MAX_CANDIDATES; at -= audio.maxFrameBytes) {
    headers.push(...headersBefore(file, audio, at));
  }
  return headers;
}

function flawAtEnd(suspect: Suspect, audio: Audio, zerosStart: number): Flaw | null {
  const { file } = suspect;
  for (const header of lastHeaders(file, audio, zerosStart)) {
    const reached = header.position * (header.countsSamples ? 1 : audio.blockSamples) + header.samples;
    if (reached < audio.totalSamples) continue;
    const ends = endsOf(file, audio, header);
    if (ends.some((end) => end >= zerosStart)) return null;
    // Junk may follow the frame that completes the count. With no count, only a frame that ends the file is the last.
    if (audio.totalSamples > 0 && ends.length > 0) return flawBehindAudio(suspect, ends.at(-1)!);
  }
  return audio.end - zerosStart >= MIN_HOLE_BYTES ? 'holes' : 'cut';
}

export function checkFlac(suspect: Suspect): Flaw | null {
  const { file, stream } = suspect;
  const blocks = blockSpans(file, stream);
  const info = file.read(blocks[0]!.start, blocks[0]!.end - blocks[0]!.start);
  const audio = audioOf(info, { start: blocks.at(-1)!.end, end: stream.end });
  if (audio.start === audio.end) return audio.totalSamples > 0 ? 'cut' : null;
  const zerosStart = startOfZeros(file, audio);
  const isHole = (run: Span): boolean =>
    run.start === audio.start ? headerAt(file, run.end)?.position !== 0 : !isWithinFrame(file, audio, run);
  if (zeroRuns(file, { start: audio.start, end: zerosStart }).some(isHole)) return 'holes';
  if (blocks.some((block) => block.type === PICTURE && hasInnerDropout(suspect, block))) return 'holes';
  return flawAtEnd(suspect, audio, zerosStart);
}
