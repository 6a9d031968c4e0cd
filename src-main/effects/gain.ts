import { fromDb } from '../../src-shared/decibels.ts';
import type { Effect } from './effect.ts';
import { kernel } from './kernel.ts';

/** At 0 dB it only silences samples that are infinite or not numbers. */
export class Gain implements Effect {
  readonly #factor: number;

  constructor(gainDb: number) {
    this.#factor = fromDb(gainDb);
  }

  process(samples: Float32Array): Float32Array {
    kernel.on([samples], (address) => kernel.run.amplify(address, samples.length, this.#factor));
    return samples;
  }
}
