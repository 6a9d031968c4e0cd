import { type ChannelPairs, CHUNK_FRAMES, PAIR_BYTES } from './channel-pairs.ts';
import type { Kernel } from './kernel.ts';

/** A Kaiser-windowed sinc, 32 frames long at the lower rate: flat to 0.8 of its Nyquist frequency, and 80 dB down from 1.14. */
const SPAN_FRAMES = 32;
const CUTOFF = 0.98;
const KAISER_BETA = 8;
/** Positions between two frames at the lower rate. Rounding to the nearest adds noise 55 dB below the signal at worst. */
const MOST_PHASES = 512;

export interface ResamplerDesign {
  /** Output frames lie `step / denominator` input frames apart. */
  step: number;
  denominator: number;
  phases: number;
  taps: number;
  /** The filter's coefficients, laid out as `kernels/resample.ts` describes. */
  table: Float32Array;
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

/** The modified Bessel function of the first kind and order zero. */
function bessel(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-9 * sum; k++) {
    term *= (x / (2 * k)) ** 2;
    sum += term;
  }
  return sum;
}

export function designResampler(fromRate: number, toRate: number): ResamplerDesign {
  const divisor = greatestCommonDivisor(fromRate, toRate);
  const denominator = toRate / divisor;
  const stretch = Math.max(1, fromRate / toRate);
  const taps = Math.ceil((SPAN_FRAMES * stretch) / 8) * 8;
  const phases = Math.min(denominator, Math.ceil(MOST_PHASES / stretch));
  const bandwidth = CUTOFF / stretch;
  const scale = bandwidth / bessel(KAISER_BETA);
  const table = new Float32Array((phases + 1) * taps * 2);
  for (let index = 0; index < table.length / 2; index++) {
    const distance = (index % taps) - (taps / 2 - 1) - Math.floor(index / taps) / phases;
    const angle = Math.PI * bandwidth * distance;
    const window = bessel(KAISER_BETA * Math.sqrt(1 - (distance / (taps / 2)) ** 2));
    table[2 * index] = table[2 * index + 1] = scale * window * (angle === 0 ? 1 : Math.sin(angle) / angle);
  }
  return { step: fromRate / divisor, denominator, phases, taps, table };
}

/** Converts the rate of all pairs without delay. The input keeps `design.taps` frames of history. */
export class Resampler {
  readonly #kernel: Kernel;
  readonly #design: ResamplerDesign;
  readonly #input: ChannelPairs;
  readonly #output: ChannelPairs;
  readonly #onChunk: (frames: number) => void;
  readonly #table: number;
  /** The newest input frame that the next output frame needs, from the chunk's start, in units of 1 / denominator. */
  #position: number;

  constructor(
    kernel: Kernel,
    design: ResamplerDesign,
    input: ChannelPairs,
    output: ChannelPairs,
    onChunk: (frames: number) => void,
  ) {
    this.#kernel = kernel;
    this.#design = design;
    this.#input = input;
    this.#output = output;
    this.#onChunk = onChunk;
    this.#table = kernel.store(design.table);
    this.#position = (design.taps / 2) * design.denominator;
  }

  /** Takes the input's current chunk. */
  process(frames: number): void {
    const { step, denominator, phases, taps } = this.#design;
    const end = frames * denominator;
    while (this.#position < end) {
      const count = Math.min(CHUNK_FRAMES, Math.ceil((end - this.#position) / step));
      const offset = (Math.floor(this.#position / denominator) - (taps - 1)) * PAIR_BYTES;
      const remainder = this.#position % denominator;
      this.#input.addresses.forEach((source, pair) => {
        const target = this.#output.addresses[pair]!;
        this.#kernel.run.resample(
          source + offset,
          remainder,
          step,
          denominator,
          this.#table,
          phases,
          taps,
          target,
          count,
        );
      });
      this.#onChunk(count);
      this.#output.advance(count);
      this.#position += count * step;
    }
    this.#position -= end;
  }

  /** Makes the remaining output frames. Call it after the input's last `advance`. */
  finish(): void {
    this.#input.fillWithSilence(this.#design.taps / 2);
    this.process(this.#design.taps / 2);
  }
}
