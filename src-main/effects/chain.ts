import {
  activeEffects,
  checkEffects,
  DEFAULT_EFFECTS,
  type EffectName,
  EFFECTS,
  type EffectSettings,
  LEVELLING_GAIN,
} from '../../src-shared/effects.ts';
import { checked } from '../../src-shared/quantity.ts';
import { BUILDERS } from './builders.ts';
import type { Effect, Limiting, StreamShape } from './effect.ts';
import { Gain } from './gain.ts';

/** The effects that are on, each in its declared place, for one stream. Previews and exports both run this. */
export class EffectChain {
  readonly #effects: Effect[];

  /** Only the effects that change loudness. The levelling gain is worked out from the sound that they give. */
  static shapingOnly(shape: StreamShape, settings: EffectSettings): EffectChain {
    const names = activeEffects(settings).filter((name) => EFFECTS[name].changesLoudness);
    return new EffectChain(shape, settings, 0, names);
  }

  /** Passes the sound on as it is, except for samples that are infinite or not numbers. */
  static plain(shape: StreamShape): EffectChain {
    return new EffectChain(shape, DEFAULT_EFFECTS, 0, []);
  }

  /** Throws a usage Problem for a value that is out of range. */
  constructor(
    shape: StreamShape,
    settings: EffectSettings,
    gainDb: number,
    names: EffectName[] = activeEffects(settings),
  ) {
    checkEffects(settings);
    checked(LEVELLING_GAIN, gainDb);
    this.#effects = names.map((name) => BUILDERS[name](shape, settings, gainDb));
    // A gain always leads, since it silences the broken samples that would poison a filter.
    if (names[0] !== 'gain') this.#effects.unshift(new Gain(0));
  }

  get limiting(): Limiting {
    return this.#effects.findLast(({ limiting }) => limiting)?.limiting ?? { deepestDb: 0, frames: 0 };
  }

  /** Takes whole frames and may overwrite them. The result is valid until the next call, and may lag by a few ms. */
  process(samples: Float32Array): Float32Array {
    return this.#run(samples, false);
  }

  /** Ends the stream, and gives the frames that were still held back. */
  flush(): Float32Array {
    return this.#run(new Float32Array(0), true);
  }

  #run(samples: Float32Array, isLast: boolean): Float32Array {
    return this.#effects.reduce((block, effect) => effect.process(block, isLast), samples);
  }
}
