import type { ChannelPairs } from './channel-pairs.ts';
import type { Kernel } from './kernel.ts';

/** Each point between two samples is interpolated from this many around it. */
export const INTERPOLATOR_TAPS = 12;
const HALF_TAPS = INTERPOLATOR_TAPS / 2;

/** Taps and bounds, as `kernels/peaks.ts` describes them. */
export interface InterpolatorDesign {
  table: Float32Array;
  worstGain: number;
  lineGain: number;
  bendGain: number;
}

/** The factor that takes the sample rate to about 192 kHz, as ITU-R BS.1770 annex 2 asks. */
export function oversampling(sampleRate: number): number {
  if (sampleRate >= 192000) return 1;
  if (sampleRate >= 96000) return 2;
  return Math.max(4, 2 ** Math.ceil(Math.log2(176400 / Math.max(8000, sampleRate))));
}

/** A sinc under a Hann window, for the point that lies `fraction` of a frame after the sixth sample. */
function tapsFor(fraction: number): number[] {
  return Array.from({ length: INTERPOLATOR_TAPS }, (_, index) => {
    const angle = Math.PI * (index - (HALF_TAPS - 1) - fraction);
    return (Math.sin(angle) / angle) * 0.5 * (1 + Math.cos(angle / HALF_TAPS));
  });
}

/** The part of the taps that is the same (1) or opposite (-1) in the mirror image, as six vectors. */
function folded(taps: number[], sign: number): number[] {
  return taps
    .slice(0, HALF_TAPS)
    .flatMap((tap, index) => Array<number>(4).fill((tap + sign * taps.at(-1 - index)!) / 2));
}

function magnitude(values: number[]): number {
  return values.reduce((sum, value) => sum + Math.abs(value), 0);
}

/**
 * Rewrites the taps as weights on the two middle samples (a straight line) and on the ten second differences. Working
 * inwards, each outer tap is cancelled by the second difference that ends on it.
 */
function lineAndBends(taps: number[]): { line: number[]; bends: number[] } {
  const rest = [...taps];
  const bends: number[] = [];
  for (let depth = 0; depth < HALF_TAPS - 1; depth++) {
    for (const [outer, inwards] of [
      [depth, 1],
      [INTERPOLATOR_TAPS - 1 - depth, -1],
    ] as const) {
      bends.push(rest[outer]!);
      rest[outer + inwards]! += 2 * rest[outer]!;
      rest[outer + 2 * inwards]! -= rest[outer]!;
    }
  }
  return { line: rest.slice(HALF_TAPS - 1, HALF_TAPS + 1), bends };
}

/** With no oversampling there are no points, and bounds of 0 make the kernel pass over every block. */
export function designInterpolator(sampleRate: number): InterpolatorDesign {
  const factor = oversampling(sampleRate);
  const points = Array.from({ length: Math.floor(factor / 2) }, (_, index) => tapsFor(0.5 - index / factor));
  const worst = (gainOf: (taps: number[]) => number): number => Math.max(0, ...points.map(gainOf));
  return {
    table: Float32Array.from(
      points.flatMap((taps, index) => [...folded(taps, 1), ...(index > 0 ? folded(taps, -1) : [])]),
    ),
    worstGain: worst(magnitude),
    lineGain: worst((taps) => magnitude(lineAndBends(taps).line)),
    bendGain: worst((taps) => magnitude(lineAndBends(taps).bends)),
  };
}

/** Sample peak and true peak over all channels. */
export class PeakFinder {
  readonly #kernel: Kernel;
  readonly #design: InterpolatorDesign;
  readonly #pairs: ChannelPairs;
  readonly #taps: number;
  readonly #peaks: Float32Array;
  #earlierTruePeak = 0;

  constructor(kernel: Kernel, design: InterpolatorDesign, pairs: ChannelPairs) {
    this.#kernel = kernel;
    this.#design = design;
    this.#pairs = pairs;
    this.#taps = kernel.store(design.table);
    this.#peaks = new Float32Array(kernel.bytes.buffer, kernel.allocate(8), 2);
  }

  get samplePeak(): number {
    return this.#peaks[0]!;
  }

  get truePeak(): number {
    return Math.max(this.#earlierTruePeak, this.#peaks[1]!);
  }

  /** The true peak since the last call. */
  takeRecentTruePeak(): number {
    const recent = this.#peaks[1]!;
    this.#earlierTruePeak = this.truePeak;
    this.#peaks[1] = 0;
    return recent;
  }

  /** Takes the pairs' current chunk. */
  process(frames: number): void {
    const { table, worstGain, lineGain, bendGain } = this.#design;
    const tapsEnd = this.#taps + table.byteLength;
    for (const address of this.#pairs.addresses) {
      this.#kernel.run.findPeaks(
        address,
        frames,
        this.#taps,
        tapsEnd,
        worstGain,
        lineGain,
        bendGain,
        this.#peaks.byteOffset,
      );
    }
  }
}
