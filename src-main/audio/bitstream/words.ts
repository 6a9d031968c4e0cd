// A bitstream lies in the upper bits of its carrier's samples, whatever their width.

/** The upper 24 bits of a sample, without a sign. */
export function upper24(sample: number): number {
  return (sample * 2 ** 23) & 0xffffff;
}

export function swapBytes(word: number): number {
  return ((word & 0xff) << 8) | (word >> 8);
}

/** The words that start each burst of IEC 61937. The burst's type and length follow them. */
export const BURST_SYNC = [0xf872, 0x4e1f] as const;

/** -54 dB: above dithered silence, and below some word in the header of any frame. */
const QUIET_LIMIT = 2 ** -9;

export function isLoud(sample: number): boolean {
  return sample > QUIET_LIMIT || sample < -QUIET_LIMIT;
}
