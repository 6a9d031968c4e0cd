import type { ChannelPairs } from './channel-pairs.ts';
import type { Kernel } from './kernel.ts';

/** Each point between two samples is interpolated from this many around it. */
export const INTERPOLATOR_TAPS = 12;

/** Enough to reach about 192 kHz, as ITU-R BS.1770 annex 2 asks. */
export function oversampling(sampleRate: number): number {
  if (sampleRate >= 192000) return 1;
  if (sampleRate >= 96000) return 2;
  return Math.max(4, 2 ** Math.ceil(Math.log2(176400 / Math.max(8000, sampleRate))));
}

/** A sinc under a Hann window, for the point that lies `fraction` of a frame after the sixth sample. */
function tapsFor(fraction: number): number[] {
  const half = INTERPOLATOR_TAPS / 2;
  return Array.from({ length: INTERPOLATOR_TAPS }, (_, index) => {
    const angle = Math.PI * (index - (half - 1) - fraction);
    return (Math.sin(angle) / angle) * 0.5 * (1 + Math.cos(angle / half));
  });
}

/** The part of the taps that is the same (1) or opposite (-1) in the mirror image, as six vectors. */
function folded(taps: number[], sign: number): number[] {
  return taps
    .slice(0, INTERPOLATOR_TAPS / 2)
    .flatMap((tap, index) => Array<number>(4).fill((tap + sign * taps.at(-1 - index)!) / 2));
}

/** Sample peak and true peak over all channels. */
export class PeakFinder {
  samplePeak = 0;
  truePeak = 0;
  readonly #kernel: Kernel;
  readonly #pairs: ChannelPairs;
  readonly #taps: number;
  readonly #tapsEnd: number;
  readonly #worstGain: number;

  constructor(kernel: Kernel, sampleRate: number, pairs: ChannelPairs) {
    const factor = oversampling(sampleRate);
    const middle = tapsFor(0.5);
    const mirrored = Array.from({ length: factor / 2 - 1 }, (_, index) => tapsFor((index + 1) / factor));
    const table = Float32Array.from([
      ...folded(middle, 1),
      ...mirrored.flatMap((taps) => [...folded(taps, 1), ...folded(taps, -1)]),
    ]);
    this.#kernel = kernel;
    this.#pairs = pairs;
    this.#taps = kernel.store(table);
    this.#tapsEnd = this.#taps + table.byteLength;
    this.#worstGain = factor === 1 ? 0 : middle.reduce((sum, tap) => sum + Math.abs(tap), 0);
  }

  /** Takes the pairs' current chunk. */
  process(frames: number): void {
    const { run } = this.#kernel;
    for (const address of this.#pairs.addresses) {
      const chunkPeak = run.samplePeak(address, frames);
      this.samplePeak = Math.max(this.samplePeak, chunkPeak);
      const known = Math.max(this.truePeak, chunkPeak);
      this.truePeak =
        this.#worstGain === 0
          ? known
          : run.truePeak(address, frames, this.#taps, this.#tapsEnd, this.#worstGain, known);
    }
  }
}
