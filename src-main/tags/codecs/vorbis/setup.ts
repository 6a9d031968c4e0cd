import type { Problem } from '../../../../src-shared/problem.ts';
import { hasText } from '../../bytes.ts';
import { refusal } from '../../refusals.ts';

// The setup header: Vorbis I §4.2.4.

const MAGIC = '\x05vorbis';
const CODEBOOK_SYNC = 0x564342;
const LOOKUP = { none: 0, lattice: 1, list: 2 };

/** `fault` is a clause, such as "it is cut short". */
export function brokenSetup(fault: string): Problem {
  return refusal(`The Vorbis setup header is damaged: ${fault}.`);
}

/** One of the two numbers from which a codebook makes its values: value = minimum + multiplicand × delta. */
export interface PackedNumber {
  /** Where its 32 bits start in the packet. */
  bit: number;
  packed: number;
}

/** §2.1: the least significant bit comes first. */
class BitReader {
  position = 8 * MAGIC.length;
  private readonly packet: Buffer;

  constructor(packet: Buffer) {
    this.packet = packet;
  }

  read(count: number): number {
    const start = this.position;
    this.skip(count);
    let value = 0;
    for (let i = this.position - 1; i >= start; i--) value = 2 * value + ((this.packet[i >> 3]! >> (i & 7)) & 1);
    return value;
  }

  skip(count: number): void {
    this.position += count;
    if (this.position > 8 * this.packet.length) throw brokenSetup('it is cut short');
  }

  /** Reads a count that is stored less one, and then that many things. */
  each(countBits: number, readOne: () => void): void {
    for (let left = this.read(countBits) + 1; left > 0; left--) readOne();
  }
}

function bitsFor(value: number): number {
  return 32 - Math.clz32(value);
}

function skipCodewordLengths(bits: BitReader, entries: number): void {
  const isOrdered = bits.read(1);
  if (isOrdered) {
    bits.skip(5);
    let left = entries;
    while (left > 0) left -= bits.read(bitsFor(left));
    if (left < 0) throw brokenSetup('a codebook has too many codewords');
    return;
  }
  const isSparse = bits.read(1);
  for (let i = 0; i < entries; i++) if (!isSparse || bits.read(1)) bits.skip(5);
}

/** §9.2.3: the largest number whose power of `dimensions` is at most `entries`. */
function latticeValues(entries: number, dimensions: number): number {
  const root = Math.round(entries ** (1 / dimensions));
  return root ** dimensions > entries ? root - 1 : root;
}

/** §3.2.1. Gives the minimum and the delta, if the codebook has values. */
function readCodebook(bits: BitReader): PackedNumber[] {
  if (bits.read(24) !== CODEBOOK_SYNC) throw brokenSetup('a codebook is not where it should be');
  const [dimensions, entries] = [bits.read(16), bits.read(24)];
  skipCodewordLengths(bits, entries);
  const lookup = bits.read(4);
  if (lookup === LOOKUP.none) return [];
  if (lookup > LOOKUP.list || dimensions === 0) throw brokenSetup('a codebook has an invalid table');
  const readNumber = (): PackedNumber => ({ bit: bits.position, packed: bits.read(32) });
  const numbers = [readNumber(), readNumber()];
  const valueBits = bits.read(4) + 1;
  bits.skip(1 + valueBits * (lookup === LOOKUP.lattice ? latticeValues(entries, dimensions) : entries * dimensions));
  return numbers;
}

/** §7.2.2. Floor 1 uses only the numbers of a codebook's entries, where floor 0 makes its curve from their values. */
function skipFloor(bits: BitReader): void {
  const type = bits.read(16);
  if (type === 0) {
    throw refusal('The audio uses floor 0, from the first Vorbis encoders, which a bake would distort. Export a copy.');
  }
  if (type !== 1) throw brokenSetup('a floor is of an unknown type');
  const classes = Array.from({ length: bits.read(5) }, () => bits.read(4));
  const dimensions = Array.from({ length: Math.max(-1, ...classes) + 1 }, () => {
    const [count, subclassBits] = [bits.read(3) + 1, bits.read(2)];
    bits.skip((subclassBits > 0 ? 8 : 0) + (8 << subclassBits));
    return count;
  });
  bits.skip(2);
  bits.skip(bits.read(4) * classes.reduce((sum, each) => sum + dimensions[each]!, 0));
}

/** §8.6.1. */
function skipResidue(bits: BitReader): void {
  if (bits.read(16) > 2) throw brokenSetup('a residue is of an unknown type');
  bits.skip(3 * 24);
  const classes = bits.read(6) + 1;
  bits.skip(8);
  let books = 0;
  for (let i = 0; i < classes; i++) {
    for (let passes = bits.read(3) + (bits.read(1) ? bits.read(5) << 3 : 0); passes > 0; passes >>= 1)
      books += passes & 1;
  }
  bits.skip(8 * books);
}

function skipMapping(bits: BitReader, channels: number): void {
  if (bits.read(16) !== 0) throw brokenSetup('a mapping is of an unknown type');
  const submaps = bits.read(1) ? bits.read(4) + 1 : 1;
  if (bits.read(1)) bits.skip((bits.read(8) + 1) * 2 * bitsFor(channels - 1));
  bits.skip(2 + (submaps > 1 ? 4 * channels : 0) + 24 * submaps);
}

/** Parses a setup header to its end, and gives the numbers that all of the audio's samples are proportional to. */
export function levelNumbers(packet: Buffer, channels: number): PackedNumber[] {
  if (!hasText(packet, 0, MAGIC)) throw brokenSetup('it is missing');
  const bits = new BitReader(packet);
  const numbers: PackedNumber[] = [];
  bits.each(8, () => numbers.push(...readCodebook(bits)));
  // The transforms of the time domain are placeholders.
  bits.each(6, () => bits.skip(16));
  bits.each(6, () => skipFloor(bits));
  bits.each(6, () => skipResidue(bits));
  bits.each(6, () => skipMapping(bits, channels));
  // A mode has a block flag, a window, a transform and a mapping.
  bits.each(6, () => bits.skip(1 + 16 + 16 + 8));
  if (!bits.read(1)) throw brokenSetup('it does not end where it should');
  return numbers;
}
