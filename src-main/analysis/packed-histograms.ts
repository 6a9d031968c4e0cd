// A stored format. Version 1 is:
//
//   byte 0      the version
//   byte 1      1 for mono, else 0
//   bytes 2-5   the correction of the loudness bins, a little-endian 32-bit float
//   then bits   the loudness histogram, then ReplayGain 1's
//
// A histogram is the number of bins in use plus one, then for each of them its distance from the one before (the first
// from -1) and its count. Every number is an Elias gamma code: n - 1 zeros, then its n bits, highest first.
import { Problem } from '../../src-shared/problem.ts';
import type { Histogram } from './histogram.ts';

const VERSION = 1;
const HEADER_BYTES = 6;
/** A bin is stored as two codes, of at most 29 and 63 bits. */
const MOST_BYTES_PER_BIN = 12;

export interface TrackHistograms {
  isMono: boolean;
  /** The blocks' exact power over the power of their bins, which takes the error of binning out again. */
  correction: number;
  loudness: Histogram;
  rg1: Histogram;
}

export function packHistograms({ isMono, correction, loudness, rg1 }: TrackHistograms): Uint8Array {
  const lists = [loudness, rg1].map(toNumbers);
  const bytes = new Uint8Array(HEADER_BYTES + (lists[0]!.length + lists[1]!.length) * MOST_BYTES_PER_BIN);
  bytes.set([VERSION, Number(isMono)]);
  new DataView(bytes.buffer).setFloat32(2, correction, true);
  const end = lists.reduce((position, numbers) => writeCodes(numbers, bytes, position), HEADER_BYTES * 8);
  return bytes.slice(0, Math.ceil(end / 8));
}

/** Writes the numbers as codes into zeroed bytes, from a position in bits. Returns the position after the codes. */
function writeCodes(numbers: number[], bytes: Uint8Array, position: number): number {
  for (let index = 0; index < numbers.length; index++) {
    const value = numbers[index]!;
    position += 2 * (31 - Math.clz32(value)) + 1;
    // The code is written from its last byte backwards.
    const spareBits = -position & 7;
    let at = (position - 1) >> 3;
    bytes[at]! |= value << spareBits;
    for (let rest = value >>> (8 - spareBits); rest > 0; rest >>>= 8) bytes[--at]! |= rest;
  }
  return position;
}

function toNumbers(histogram: Histogram): number[] {
  const numbers = [1];
  for (let bin = histogram.start, previous = -1; bin < histogram.end; bin++) {
    if (histogram.at(bin) === 0) continue;
    numbers[0]!++;
    numbers.push(bin - previous, histogram.at(bin));
    previous = bin;
  }
  return numbers;
}

function unreadable(): Problem {
  return new Problem('failed', 'A stored measurement is damaged, or was made by a newer version of Evengain.');
}

/** Reads one track's histograms in the order in which they are stored. */
export class PackedHistograms {
  readonly isMono: boolean;
  readonly correction: number;
  readonly #bytes: Uint8Array;
  #position = HEADER_BYTES * 8;

  constructor(bytes: Uint8Array) {
    if (bytes.length < HEADER_BYTES || bytes[0] !== VERSION) throw unreadable();
    this.#bytes = bytes;
    this.isMono = bytes[1] === 1;
    this.correction = new DataView(bytes.buffer, bytes.byteOffset).getFloat32(2, true);
  }

  readHistogram(visit: (bin: number, count: number) => void): void {
    for (let remaining = this.#readNumber() - 1, bin = -1; remaining > 0; remaining--) {
      bin += this.#readNumber();
      visit(bin, this.#readNumber());
    }
  }

  #readNumber(): number {
    const at = this.#position >> 3;
    const bytes = this.#bytes;
    if (at + 2 >= bytes.length) return this.#readBitByBit();
    // These three bytes hold the next 17 bits or more, which is enough for nearly every code.
    const ahead = ((bytes[at]! << 24) | (bytes[at + 1]! << 16) | (bytes[at + 2]! << 8)) << (this.#position & 7);
    const codeBits = 2 * Math.clz32(ahead) + 1;
    if (codeBits > 17) return this.#readBitByBit();
    this.#position += codeBits;
    return ahead >>> (32 - codeBits);
  }

  #readBitByBit(): number {
    let highestBit = 0;
    while (this.#readBit() === 0) highestBit++;
    let value = 1;
    for (; highestBit > 0; highestBit--) value = value * 2 + this.#readBit();
    return value;
  }

  #readBit(): number {
    const position = this.#position++;
    if (position >> 3 >= this.#bytes.length) throw unreadable();
    return (this.#bytes[position >> 3]! >> (7 - (position & 7))) & 1;
  }
}
