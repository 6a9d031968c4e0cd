import type { ByteSource } from '../../base/byte-source.ts';
import { hasText, type Span } from '../../tags/bytes.ts';
import type { Flaw, Suspect } from '../check.ts';
import { beginsLike, flawBehindAudio } from '../cut-tag.ts';
import { MIN_HOLE_BYTES, overlapBytes, zeroRuns } from '../zeros.ts';

const HEADER_BYTES = 32;
const UNKNOWN_TOTAL = 0xffffffff;
/** A block with more than two channels is split, and this flag marks the last part. */
const FINAL_PART = 0x1000;
const LARGE_SUB_BLOCK = 0x80;
const BITSTREAM = 0x0a;

/** The coded samples hold no long run of zeros, since silence is counted. A stored WAV header may hold one. */
function bitstreamOf(file: ByteSource, block: Span): Span {
  for (let offset = block.start + HEADER_BYTES; offset + 4 <= block.end;) {
    const head = file.read(offset, 4);
    const sizeBytes = head[0]! & LARGE_SUB_BLOCK ? 3 : 1;
    const start = offset + 1 + sizeBytes;
    offset = start + 2 * head.readUIntLE(1, sizeBytes);
    if ((head[0]! & 0x3f) === BITSTREAM) return { start, end: offset };
  }
  return { start: block.end, end: block.end };
}

export function checkWavPack(suspect: Suspect): Flaw | null {
  const { file, stream } = suspect;
  const runs = [...zeroRuns(file, stream)];
  const header = Buffer.alloc(HEADER_BYTES);
  let [offset, samplesLeft, isMidBlock] = [stream.start, 0, false];
  while (file.readInto(header, offset) === HEADER_BYTES && hasText(header, 0, 'wvpk')) {
    const block = { start: offset, end: offset + 8 + header.readUInt32LE(4) };
    if (block.end > stream.end) return 'cut';
    const [total, index, samples] = [header.readUInt32LE(12), header.readUInt32LE(16), header.readUInt32LE(20)];
    if (index === 0 && samplesLeft <= 0 && total !== UNKNOWN_TOTAL && (samples > 0 || offset === stream.start)) {
      samplesLeft = total;
    }
    if (samples > 0) isMidBlock = !(header.readUInt32LE(24) & FINAL_PART);
    if (!isMidBlock) samplesLeft -= samples;
    const inBlock = runs.filter((run) => overlapBytes(run, block) > 0);
    if (inBlock.some((run) => overlapBytes(run, bitstreamOf(file, block)) >= MIN_HOLE_BYTES / 4)) return 'holes';
    offset = block.end;
  }
  if (beginsLike(file.read(offset, 4), 'wvpk')) return 'cut';
  if (samplesLeft <= 0 && !isMidBlock) return flawBehindAudio(suspect, offset);
  if (runs.some((run) => run.end > offset)) return 'holes';
  // Junk in place of a block is damage of another kind.
  return offset === stream.end ? 'cut' : null;
}
