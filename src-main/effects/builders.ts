import type { EffectName, EffectSettings } from '../../src-shared/effects.ts';
import type { Effect, StreamShape } from './effect.ts';
import { Equalizer } from './equalizer.ts';
import { Gain } from './gain.ts';
import { LookaheadLimiter } from './lookahead-limiter.ts';
import { SoftLimiter } from './soft-limiter.ts';

/** Makes the code that runs each declared effect. A builder is called only while its effect is on. */
export const BUILDERS: Record<EffectName, (shape: StreamShape, settings: EffectSettings, gainDb: number) => Effect> = {
  equalizer: (shape, { equalizer }) => new Equalizer(shape, equalizer!),
  // With one multiplication for both, a gain and a boost that cancel out change no sample.
  gain: (_, { boostDb }, gainDb) => new Gain(gainDb + boostDb),
  limiter: (shape, { limiter, brickwallDb }) =>
    new (limiter === 'soft' ? SoftLimiter : LookaheadLimiter)(shape, brickwallDb),
};
