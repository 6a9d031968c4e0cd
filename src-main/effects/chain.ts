import {
  checked,
  checkEffects,
  DEFAULT_EFFECTS,
  type EffectSettings,
  isFlat,
  PARAMETERS,
} from '../../src-shared/effects.ts';
import type { Effect, Limiter, Limiting, StreamShape } from './effect.ts';
import { Equalizer } from './equalizer.ts';
import { Gain } from './gain.ts';
import { LookaheadLimiter } from './lookahead-limiter.ts';
import { SoftLimiter } from './soft-limiter.ts';

const LIMITERS = { lookahead: LookaheadLimiter, soft: SoftLimiter };

/** Equalizer, gain, boost and limiter, for one stream. Previews and exports both run this. */
export class EffectChain {
  readonly #effects: Effect[];
  readonly #limiter: Limiter | null;

  /** With no gain, boost or limiter: the sound whose loudness a levelling gain has to start from. */
  static equalizerOnly(shape: StreamShape, equalizer: EffectSettings['equalizer']): EffectChain {
    return new EffectChain(shape, { ...DEFAULT_EFFECTS, equalizer, limiter: 'off' }, 0);
  }

  /** Throws a usage Problem for a value that is out of range. */
  constructor(shape: StreamShape, settings: EffectSettings, gainDb: number) {
    checkEffects(settings);
    const { equalizer, boostDb, limiter, brickwallDb } = settings;
    this.#limiter = limiter === 'off' ? null : new LIMITERS[limiter](shape, brickwallDb);
    this.#effects = [
      // Gain and equalizer are linear, so their order is not heard. The gain leads since it weeds out broken samples.
      new Gain(checked(PARAMETERS.gainDb, gainDb) + boostDb),
      ...(equalizer && !isFlat(equalizer) ? [new Equalizer(shape, equalizer)] : []),
      ...(this.#limiter ? [this.#limiter] : []),
    ];
  }

  get limiting(): Limiting {
    return this.#limiter?.limiting ?? { deepestDb: 0, frames: 0 };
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
