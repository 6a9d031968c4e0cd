import type { SampleEncoding } from '../base/pcm-format.ts';

/** Converts as many samples as `floats` holds, to a full scale of 1. */
export function toFloats(stored: Uint8Array, { kind, bytes, bigEndian }: SampleEncoding, floats: Float32Array): void {
  const view = new DataView(stored.buffer, stored.byteOffset, stored.byteLength);
  if (kind === 'float') {
    for (let i = 0; i < floats.length; i++) floats[i] = view.getFloat32(4 * i, !bigEndian);
  } else if (bytes === 1) {
    const signFlip = kind === 'unsigned' ? -128 : 0;
    for (let i = 0; i < floats.length; i++) floats[i] = (view.getInt8(i) ^ signFlip) / 128;
  } else if (bytes === 2) {
    for (let i = 0; i < floats.length; i++) floats[i] = view.getInt16(2 * i, !bigEndian) / 2 ** 15;
  } else if (bytes === 3) {
    const [high, low] = bigEndian ? [0, 2] : [1, 0];
    for (let i = 0; i < floats.length; i++) {
      floats[i] = ((view.getInt16(3 * i + high, !bigEndian) << 8) | stored[3 * i + low]!) / 2 ** 23;
    }
  } else {
    for (let i = 0; i < floats.length; i++) floats[i] = view.getInt32(4 * i, !bigEndian) / 2 ** 31;
  }
}
