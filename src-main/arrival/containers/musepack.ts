import type { ByteSource } from '../../base/byte-source.ts';
import { hasText, type Span, textAt } from '../../tags/bytes.ts';
import type { Flaw, Suspect } from '../check.ts';
import { flawBehindAudio } from '../cut-tag.ts';
import { hasZeroRun } from '../zeros.ts';

const SV7_HEADER_BITS = 200;
const SV7_LENGTH_BITS = 20;

/** SV7 is a stream of bits in little-endian words, in which each frame starts with its length. */
function endOfSv7(file: ByteSource, { start, end }: Span): number {
  const frames = file.read(start + 4, 4).readUInt32LE(0);
  let bit = SV7_HEADER_BITS;
  for (let frame = 0; frame < frames; frame++) {
    const offset = start + 4 * Math.floor(bit / 32);
    if (offset + 4 > end) return Infinity;
    const words = file.read(offset, 8);
    const pair = (BigInt(words.readUInt32LE(0)) << 32n) | BigInt(words.length < 8 ? 0 : words.readUInt32LE(4));
    bit += SV7_LENGTH_BITS + Number(BigInt.asUintN(SV7_LENGTH_BITS, pair >> BigInt(64 - SV7_LENGTH_BITS - (bit % 32))));
  }
  return start + 4 * Math.ceil(bit / 32);
}

/** SV8 is a run of packets, of which `SE` is the last. Null if something else stands where a packet should. */
function endOfSv8(file: ByteSource, { start, end }: Span): number | null {
  for (let offset = start + 4; offset + 3 <= end;) {
    const head = file.read(offset, 12);
    const bodyStart = 3 + head.subarray(2).findIndex((byte) => byte < 128);
    if (bodyStart < 3 && offset + head.length >= end) break;
    const size = head.subarray(2, bodyStart).reduce((value, byte) => value * 128 + (byte & 127), 0);
    if (size < bodyStart || !/^[A-Z]{2}/.test(head.toString('latin1'))) return null;
    offset += size;
    if (hasText(head, 0, 'SE')) return offset;
  }
  return Infinity;
}

export function checkMusepack(suspect: Suspect): Flaw | null {
  const { file, stream } = suspect;
  const isSv7 = textAt(file, stream.start, 3) === 'MP+';
  const end = (isSv7 ? endOfSv7 : endOfSv8)(file, stream) ?? stream.end;
  // Zeros read as empty frames of SV7, which then seems to end early.
  if (hasZeroRun(file, { start: stream.start, end: isSv7 ? stream.end : end })) return 'holes';
  return end > stream.end ? 'cut' : flawBehindAudio(suspect, end);
}
