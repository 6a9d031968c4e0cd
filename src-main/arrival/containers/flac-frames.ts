import type { ByteSource } from '../../base/byte-source.ts';
import type { Span } from '../../tags/bytes.ts';

const MAX_HEADER_BYTES = 16;

/** RFC 9639 §9.1. */
export interface FrameHeader {
  offset: number;
  /** The number of the frame, or of its first sample if `countsSamples`. */
  position: number;
  countsSamples: boolean;
  samples: number;
}

function crcTable(polynomial: number, bits: number): Uint16Array {
  return Uint16Array.from({ length: 256 }, (_, byte) => {
    let crc = byte << (bits - 8);
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc >> (bits - 1) ? polynomial : 0)) & (2 ** bits - 1);
    return crc;
  });
}

const CRC_8 = crcTable(0x07, 8);
const CRC_16 = crcTable(0x8005, 16);

function samplesOf(code: number, extra: Buffer): number {
  if (code === 1) return 192;
  if (code <= 5) return 144 << code;
  return code <= 7 ? extra.readUIntBE(0, extra.length) + 1 : 1 << code;
}

export function headerAt(file: ByteSource, offset: number): FrameHeader | null {
  const bytes = file.read(offset, MAX_HEADER_BYTES);
  if (bytes.length < 6 || bytes.readUInt16BE(0) >> 1 !== 0x7ffc) return null;
  const [sizeCode, rateCode] = [bytes[2]! >> 4, bytes[2]! & 15];
  // The position is coded as UTF-8 codes a character.
  const ones = Math.clz32(~(bytes[4]! << 24));
  if (sizeCode === 0 || rateCode === 15 || bytes[3]! >> 4 > 10 || bytes[3]! & 1 || ones === 1 || ones > 7) return null;
  const sizeAt = 4 + Math.max(1, ones);
  const rateAt = sizeAt + (sizeCode === 6 ? 1 : sizeCode === 7 ? 2 : 0);
  const end = rateAt + (rateCode === 12 ? 1 : rateCode > 12 ? 2 : 0) + 1;
  if (end > bytes.length || bytes.subarray(0, end).reduce((crc, byte) => CRC_8[crc ^ byte]!, 0) !== 0) return null;
  return {
    offset,
    position: bytes.subarray(5, sizeAt).reduce((value, byte) => value * 64 + (byte & 63), bytes[4]! & (0x7f >> ones)),
    countsSamples: (bytes[1]! & 1) === 1,
    samples: samplesOf(sizeCode, bytes.subarray(sizeAt, rateAt)),
  };
}

/** The headers that start in a span, last first. Now and then audio happens to look like one. */
export function* headersBackwards(file: ByteSource, { start, end }: Span): Generator<FrameHeader> {
  const bytes = file.read(start, end - start);
  for (let at = bytes.lastIndexOf(0xff); at >= 0; at = at > 0 ? bytes.lastIndexOf(0xff, at - 1) : -1) {
    const header = headerAt(file, start + at);
    if (header) yield header;
  }
}

/** The offsets in a span at which the checksum of a frame that starts with the span comes out right (RFC 9639 §9.3). */
export function possibleEnds(file: ByteSource, { start, end }: Span): number[] {
  const bytes = file.read(start, end - start);
  const ends: number[] = [];
  for (let at = 0, crc = 0; at < bytes.length; at++) {
    const wasRight = crc === 0;
    crc = ((crc << 8) & 0xffff) ^ CRC_16[(crc >> 8) ^ bytes[at]!]!;
    // Zeros keep a checksum right, and only the first offset of such a run is listed.
    if (crc === 0 && !wasRight) ends.push(start + at + 1);
  }
  return ends;
}
