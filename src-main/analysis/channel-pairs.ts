import { frameBytes, type PcmFormat, type SampleEncoding } from '../base/pcm-format.ts';
import type { Kernel } from './kernel.ts';

/** One frame of a pair: two 32-bit floats. */
export const PAIR_BYTES = 8;
/** A pair's chunk stays in the cache while every stage passes over it. */
export const CHUNK_FRAMES = 8192;

/** The channels of a stream, two by two, in the kernel's memory. An odd last channel has a silent partner. */
export class ChannelPairs {
  /** Where each pair's chunk starts. The frames that came before it lie just below. */
  readonly addresses: number[];
  readonly #kernel: Kernel;
  readonly #historyBytes: number;

  constructor(kernel: Kernel, channels: number, historyFrames: number) {
    this.#kernel = kernel;
    // The history fills whole cache lines, so that the chunk starts at the start of a line.
    this.#historyBytes = Math.ceil(historyFrames / 8) * 8 * PAIR_BYTES;
    this.addresses = Array.from(
      { length: Math.ceil(channels / 2) },
      () => kernel.allocate(this.#historyBytes + CHUNK_FRAMES * PAIR_BYTES) + this.#historyBytes,
    );
  }

  /** Keeps the end of the current chunk, which is `frames` long, as the history of the next chunk. */
  advance(frames: number): void {
    for (const address of this.addresses) {
      const end = address + frames * PAIR_BYTES;
      this.#kernel.bytes.copyWithin(address - this.#historyBytes, end - this.#historyBytes, end);
    }
  }

  fillWithSilence(frames: number): void {
    for (const address of this.addresses) this.#kernel.bytes.fill(0, address, address + frames * PAIR_BYTES);
  }
}

/** A shuffle index that yields a zero byte. */
const ZERO = 0x80;

/** Puts each sample's bytes at the top of a 32-bit lane, so that all widths share one scale. */
function byteOrder({ bytes, bigEndian }: SampleEncoding, channels: number): Uint8Array {
  return Uint8Array.from({ length: 16 }, (_, index) => {
    const [frame, channel, significance] = [index >> 3, (index >> 2) & 1, (index & 3) - (4 - bytes)];
    if (significance < 0 || channel >= channels) return ZERO;
    return frame * 8 + channel * bytes + (bigEndian ? bytes - 1 - significance : significance);
  });
}

function signFlip({ kind }: SampleEncoding, channels: number): Uint8Array {
  const isFlipped = (index: number): boolean => kind === 'unsigned' && index % 4 === 3 && ((index >> 2) & 1) < channels;
  return Uint8Array.from({ length: 16 }, (_, index) => (isFlipped(index) ? 0x80 : 0));
}

/** Gives a function that fills the pairs from interleaved PCM, and tells whether it had to silence invalid floats. */
export function unpacker(
  kernel: Kernel,
  format: PcmFormat,
  pairs: ChannelPairs,
): (source: number, frames: number) => boolean {
  const { encoding } = format;
  const stride = frameBytes(format);
  const plans = pairs.addresses.map((target, pair) => ({
    target,
    offset: pair * 2 * encoding.bytes,
    order: kernel.store(byteOrder(encoding, format.channels - pair * 2)),
    flip: kernel.store(signFlip(encoding, format.channels - pair * 2)),
  }));
  return (source, frames) => {
    let invalid = 0;
    for (const { target, offset, order, flip } of plans) {
      if (encoding.kind === 'float') invalid |= kernel.run.unpackFloats(source + offset, stride, frames, order, target);
      else kernel.run.unpackIntegers(source + offset, stride, frames, order, flip, target);
    }
    return invalid !== 0;
  };
}
