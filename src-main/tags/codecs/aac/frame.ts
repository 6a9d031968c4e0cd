import { type BitReader, brokenAac } from './bit-reader.ts';
import { type CoveredBits, readBlock } from './block.ts';
import type { ChannelLevels } from './channel.ts';
import type { Bands } from './tables.ts';

export const ADTS_HEADER_BYTES = 7;
const ADTS_HEADER: CoveredBits = { start: 0, end: 8 * ADTS_HEADER_BYTES, length: 8 * ADTS_HEADER_BYTES };

/** Where a container has a frame. In MP4 that is one bare block. */
export interface AacFrame {
  offset: number;
  length: number;
  bands: Bands;
  adts?: { blocks: number; hasChecksums: boolean };
}

export interface Checksum {
  /** The byte of the frame at which it is stored. */
  at: number;
  covered: CoveredBits[];
}

export interface FrameContent {
  channels: ChannelLevels[];
  checksums: Checksum[];
}

/** The polynomial of ISO 11172-3 §2.4.3.1, which ADTS takes over. */
export function checksumOf(frame: Uint8Array, { covered }: Checksum): number {
  let crc = 0xffff;
  for (const { start, end, length } of covered) {
    for (let i = start; i < start + length; i++) {
      const bit = i < end ? (frame[i >> 3]! >> (7 - (i & 7))) & 1 : 0;
      crc = ((crc << 1) ^ (crc >> 15 === bit ? 0 : 0x8005)) & 0xffff;
    }
  }
  return crc;
}

/**
 * Parses a frame to its very end, or refuses. ISO 14496-3 §1.A.2.2: the checksum of a single block comes before it
 * and covers the header too. Several blocks follow their positions and the header's checksum, and each has its own.
 */
export function readFrame(bits: BitReader, bytes: Buffer, { bands, adts }: AacFrame): FrameContent {
  const { blocks = 1, hasChecksums = false } = adts ?? {};
  const content: FrameContent = { channels: [], checksums: [] };
  bits.load(bytes);
  if (adts) bits.skip(8 * ADTS_HEADER_BYTES + (hasChecksums ? 16 * blocks : 0));
  for (let i = 0; i < blocks; i++) {
    const { channels, covered } = readBlock(bits, bands);
    content.channels.push(...channels);
    if (!hasChecksums) continue;
    if (blocks === 1) content.checksums.push({ at: ADTS_HEADER_BYTES, covered: [ADTS_HEADER, ...covered] });
    else {
      content.checksums.push({ at: bits.position / 8, covered });
      bits.skip(16);
    }
  }
  if (bits.position !== bits.end) throw brokenAac('a frame goes on after its content has ended');
  if (content.checksums.some((checksum) => checksumOf(bytes, checksum) !== bytes.readUInt16BE(checksum.at))) {
    throw brokenAac('the checksum of a frame is wrong');
  }
  return content;
}
