import * as z from 'zod';
import {
  checkEffects,
  DEFAULT_EFFECTS,
  type EffectSettings,
  EQUALIZER_LAYOUTS,
  EQUALIZER_SHAPES,
  LIMITERS,
} from './effects.ts';
import type { Problem } from './problem.ts';

const equalizerSchema = z.strictObject({
  layout: z.enum(EQUALIZER_LAYOUTS),
  shape: z.enum(EQUALIZER_SHAPES).default('smooth'),
  gainsDb: z.array(z.number()),
});

/** What is left out takes its default. The ranges are those that the parameters declare. */
export const effectsSchema = z
  .strictObject({
    equalizer: equalizerSchema.nullable().default(DEFAULT_EFFECTS.equalizer),
    boostDb: z.number().default(DEFAULT_EFFECTS.boostDb),
    limiter: z.enum(LIMITERS).default(DEFAULT_EFFECTS.limiter),
    brickwallDb: z.number().default(DEFAULT_EFFECTS.brickwallDb),
  })
  .superRefine((effects: EffectSettings, context) => {
    try {
      checkEffects(effects);
    } catch (problem) {
      context.addIssue({ code: 'custom', message: (problem as Problem).message });
    }
  });
