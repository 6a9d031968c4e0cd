import { fromDb } from '../../src-shared/decibels.ts';
import type { Limiter, Limiting, StreamShape } from './effect.ts';

const KNEE_BELOW_BRICKWALL_DB = 9;
/** A level that is `over` dB above the knee comes out SLOPE × over − BEND × over² above it. */
const SLOPE = 1.017;
const BEND = 0.025;
/** Where that parabola first reaches the brickwall. Further on it would turn down again. */
const FULL_OVER_DB = (SLOPE - Math.sqrt(SLOPE ** 2 - 4 * BEND * KNEE_BELOW_BRICKWALL_DB)) / (2 * BEND);
const DB_PER_NEPER = 20 / Math.LN10;

/** Bends each sample on its own. It holds the sample peak to the brickwall, though not the true peak. */
export class SoftLimiter implements Limiter {
  readonly limiting: Limiting = { deepestDb: 0, frames: 0 };
  readonly #channels: number;
  readonly #knee: number;

  constructor({ channels }: StreamShape, brickwallDb: number) {
    this.#channels = channels;
    this.#knee = fromDb(brickwallDb - KNEE_BELOW_BRICKWALL_DB);
  }

  process(samples: Float32Array): Float32Array {
    const { limiting } = this;
    const knee = this.#knee;
    let uncounted = 0;
    for (let index = 0; index < samples.length; index++) {
      const sample = samples[index]!;
      if (Math.abs(sample) <= knee) continue;
      const overDb = Math.log(Math.abs(sample) / knee) * DB_PER_NEPER;
      const bentDb = overDb < FULL_OVER_DB ? (SLOPE - BEND * overDb) * overDb : KNEE_BELOW_BRICKWALL_DB;
      samples[index] = Math.sign(sample) * knee * Math.exp(bentDb / DB_PER_NEPER);
      if (bentDb >= overDb) continue;
      limiting.deepestDb = Math.max(limiting.deepestDb, overDb - bentDb);
      if (index < uncounted) continue;
      limiting.frames++;
      uncounted = index - (index % this.#channels) + this.#channels;
    }
    return samples;
  }
}
