import * as z from 'zod';
import { EQUALIZER_LAYOUTS, EQUALIZER_SHAPES } from './effects-equalizer.ts';
import type { Parameter } from './effects-parameters.ts';
import { ALL_PARAMETERS, checkEffects, type EffectSettings } from './effects.ts';
import type { Problem } from './problem.ts';

const bandsSchema = z.strictObject({
  layout: z.enum(EQUALIZER_LAYOUTS),
  shape: z.enum(EQUALIZER_SHAPES).default('smooth'),
  gainsDb: z.array(z.number()),
});

function schemaOf(parameter: Parameter): z.ZodType {
  switch (parameter.kind) {
    case 'number':
      return z.number().default(parameter.default);
    case 'choice':
      return z.enum(Object.keys(parameter.choices)).default(parameter.default);
    case 'switch':
      return z.boolean().default(parameter.default);
    case 'bands':
      return bandsSchema.nullable().default(parameter.default);
  }
}

const shape = Object.fromEntries(ALL_PARAMETERS.map(([key, parameter]) => [key, schemaOf(parameter)])) as {
  [Key in keyof EffectSettings]: z.ZodDefault<z.ZodType<EffectSettings[Key], EffectSettings[Key]>>;
};

/** What is left out takes its default. The ranges are those that the parameters declare. */
export const effectsSchema = z.strictObject(shape).superRefine((effects: EffectSettings, context) => {
  try {
    checkEffects(effects);
  } catch (problem) {
    context.addIssue({ code: 'custom', message: (problem as Problem).message });
  }
});
