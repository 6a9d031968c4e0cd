import type { ByteSource } from '../../base/byte-source.ts';
import { type Span, textAt } from '../../tags/bytes.ts';
import { findFrame, firstFrame, type Frame, frameAt, sideInfoBytes } from '../../tags/containers/mpeg/frames.ts';
import { isInfoFrame } from '../../tags/containers/mpeg/lame.ts';
import { leadingTags } from '../../tags/containers/outer-tags.ts';
import type { Flaw, Suspect } from '../check.ts';
import { flawBehindAudio } from '../cut-tag.ts';
import { fillsBlocks, MIN_HOLE_BYTES, startOfZeros, zeroRuns } from '../zeros.ts';

const TAIL_BYTES = 16 * 1024;
const PROOF_FRAMES = 4;
/** `frameAt` needs this many bytes to know a frame. */
const HEADER_BYTES = 6;
const VBRI_AT = 36;
/** Zeros behind the last frame are some ripper's padding up to this length, and room set aside beyond it. */
const MAX_PADDING_BYTES = 64 * 1024;
/** Encoders fill the unused end of a frame with zeros. */
const MAX_STUFFING_BYTES = 8;

/** What a Xing, Info or VBRI frame says of the whole stream. Zero stands for a count that it does not give. */
function promiseOf(file: ByteSource, first: Frame): { frames: number; bytes: number } {
  const uint32 = (offset: number): number => file.read(first.offset + offset, 4).readUInt32BE(0);
  if (textAt(file, first.offset + VBRI_AT, 4) === 'VBRI') {
    return { frames: uint32(VBRI_AT + 14), bytes: uint32(VBRI_AT + 10) };
  }
  if (!isInfoFrame(file, first)) return { frames: 0, bytes: 0 };
  const flagsAt = 4 + sideInfoBytes(first) + 4;
  const flags = uint32(flagsAt);
  return { frames: flags & 1 ? uint32(flagsAt + 4) : 0, bytes: flags & 2 ? uint32(flagsAt + 4 + 4 * (flags & 1)) : 0 };
}

/** Counts the frames from `first` on, past any junk between them. The last may end beyond `end`. */
function walk(file: ByteSource, first: Frame, end: number): { count: number; audioEnd: number } {
  let [count, audioEnd] = [0, first.offset];
  for (let frame: Frame | null = first; frame; count++) {
    audioEnd = frame.offset + frame.length;
    const next = frameAt(file, audioEnd, end, true);
    frame = next?.kind === first.kind ? next : findFrame(file, audioEnd, end, end, PROOF_FRAMES);
  }
  return { count, audioEnd };
}

function endOfFrames(file: ByteSource, first: Frame, zerosStart: number, end: number): number {
  const from = zerosStart - TAIL_BYTES;
  const late = from > first.offset ? findFrame(file, from, zerosStart, end, PROOF_FRAMES) : null;
  // A single false header in a picture can happen to reach the end.
  return walk(file, late?.kind === first.kind ? late : first, end).audioEnd;
}

/** Zeros may pad the place before a stream. A Layer III frame that draws on earlier frames is not a stream's first. */
function isPaddingBeforeStream(file: ByteSource, run: Span, end: number): boolean {
  const frame = frameAt(file, run.end, end, true);
  if (!frame) return textAt(file, run.end, 3) === 'ID3';
  if (frame.layer !== 3) return !fillsBlocks(run);
  const sideInfo = file.read(run.end + (frame.hasCrc ? 6 : 4), 2);
  return isInfoFrame(file, frame) || sideInfo.readUInt16BE(0) >> (frame.isMpeg1 ? 7 : 8) === 0;
}

function hasInnerHole({ file, stream, isSparse }: Suspect, zerosStart: number): boolean {
  const start = leadingTags(file).leading.at(-1)?.end ?? 0;
  return zeroRuns(file, { start, end: zerosStart }).some(
    (run) => isSparse || !isPaddingBeforeStream(file, run, stream.end),
  );
}

/** MP3, MP2 and ADTS. Without a header that counts the frames, a cut between two frames cannot be seen. */
export function checkMpeg(suspect: Suspect): Flaw | null {
  const { file, stream, isSparse } = suspect;
  const first = firstFrame(file, stream);
  if (!first) return null;
  const zerosStart = startOfZeros(file, stream);
  if (hasInnerHole(suspect, zerosStart)) return 'holes';

  const promise = promiseOf(file, first);
  const promisedEnd = first.offset + promise.bytes;
  // Frames of free format do not state their length, so they cannot be counted with certainty.
  const isFreeFormat = frameAt(file, first.offset, stream.end) === null;
  if (isFreeFormat && promise.bytes > 0 && promisedEnd <= zerosStart + first.length) {
    return promisedEnd > file.size ? 'cut' : null;
  }
  const audioEnd = endOfFrames(file, first, zerosStart, stream.end);
  const zeros = stream.end - zerosStart;
  // Splitters leave a stale count, and taggers write over the last frame. A tag at the end shows that the end has arrived.
  const hasEndTag = stream.end < file.size;
  // Some encoders count their tags among the bytes, so only the count of frames proves a loss.
  if (promise.bytes > 0 ? promisedEnd > audioEnd : promise.frames > 0) {
    const { count } = walk(file, first, stream.end);
    // Most encoders leave the information frame out of their count.
    const expected = promise.frames + (promise.bytes > 0 && isInfoFrame(file, first) ? 1 : 0);
    const isShort = promise.frames > 0 ? count < expected : promisedEnd - audioEnd > first.offset + MIN_HOLE_BYTES;
    if (isShort && zeros >= MIN_HOLE_BYTES) return 'holes';
    if (isShort && !hasEndTag) return 'cut';
  }
  // The count of the first of two joined files says nothing of the second.
  const isCounted = promise.frames > 0 && (promise.bytes === 0 || audioEnd <= promisedEnd + MIN_HOLE_BYTES);
  if (zeros >= MIN_HOLE_BYTES && !isCounted && stream.end > audioEnd) {
    if (isSparse || zeros > MAX_PADDING_BYTES || audioEnd - zerosStart > MAX_STUFFING_BYTES) return 'holes';
  }
  if (hasEndTag) return null;
  const rest = file.read(audioEnd, HEADER_BYTES);
  if (audioEnd > stream.end || (rest.length < HEADER_BYTES && rest[0] === 0xff)) return 'cut';
  return flawBehindAudio(suspect, audioEnd);
}
