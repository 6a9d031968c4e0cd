/** CRC-16/ARC, as the LAME header uses it. */
export function lameCrc(bytes: Uint8Array): number {
  let crc = 0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >>> 1) ^ 0xa001 : crc >>> 1;
  }
  return crc;
}

/** The polynomial of ISO 11172-3 §2.4.3.1 from a start of zero, which gives the change that flipped bits cause. */
export function mpegCrcChange(flipped: Uint8Array): number {
  let crc = 0;
  for (const byte of flipped) {
    crc ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) crc = (crc & 0x8000 ? (crc << 1) ^ 0x8005 : crc << 1) & 0xffff;
  }
  return crc;
}

const OGG_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 24;
  for (let bit = 0; bit < 8; bit++) crc = crc < 0 ? (crc << 1) ^ 0x04c11db7 : crc << 1;
  return crc;
});

/** RFC 3533 §6: over the whole page, with the checksum's own four bytes taken as zero. */
export function oggCrc(page: Uint8Array): number {
  let crc = 0;
  for (let i = 0; i < page.length; i++) {
    crc = (crc << 8) ^ OGG_TABLE[(crc >>> 24) ^ (i >= 22 && i < 26 ? 0 : page[i]!)]!;
  }
  return crc >>> 0;
}
