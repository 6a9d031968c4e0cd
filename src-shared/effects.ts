// Every effect is declared here, once. The schema in effects-schema.ts, the flags, the controls and the chain all follow
// from this table. It is apart from the schema so that `--help`, the workers and the interface need not load zod.
import { isFlat } from './effects-equalizer.ts';
import { checkRange, type Parameter, type ValuesOf } from './effects-parameters.ts';
import { MAX_GAIN_DB } from './gain.ts';
import type { Quantity } from './quantity.ts';

/**
 * The places in the chain, in order. Effects that share a place run in the order of the table. An effect whose result
 * depends on the level of its input, and which changes loudness, belongs before the gain: it is measured at 0 dB.
 */
export const PLACES = ['beforeGain', 'gain', 'afterGain', 'last'] as const;

export interface EffectDeclaration<Parameters extends Record<string, Parameter> = Record<string, Parameter>> {
  name: string;
  place: (typeof PLACES)[number];
  /** If so, the audio is first measured through the effect, and the levelling gain makes up for the change. */
  changesLoudness: boolean;
  /**
   * Each key is a field of `EffectSettings`, so no two effects may share one. The first parameter turns the effect on,
   * and the controls of the others are disabled while it is off.
   */
  parameters: Parameters;
  isOn(values: ValuesOf<Parameters>): boolean;
}

/** Gives `isOn` the types of the effect's own parameters. */
function effect<Parameters extends Record<string, Parameter>>(
  declaration: EffectDeclaration<Parameters>,
): EffectDeclaration<Parameters> {
  return declaration;
}

/** The app shows the controls in this order. */
export const EFFECTS = {
  equalizer: effect({
    name: 'Equalizer',
    place: 'afterGain',
    changesLoudness: true,
    parameters: {
      equalizer: {
        kind: 'bands',
        name: 'Equalizer',
        default: null,
        flag: 'eq',
        threeBandFlag: 'tone',
        help: 'ISO bands',
        hint: 'Changes the tone. The music still comes out at your target loudness.',
      },
    },
    isOn: ({ equalizer }) => !isFlat(equalizer),
  }),
  gain: effect({
    name: 'Gain',
    place: 'gain',
    // The boost is meant to be heard, so nothing makes up for it.
    changesLoudness: false,
    parameters: {
      boostDb: {
        kind: 'number',
        name: 'Boost',
        unit: 'dB',
        min: 0,
        max: 18,
        default: 0,
        step: 0.5,
        flag: 'boost',
        help: 'more gain on top',
        hint: 'Louder than your target, for a noisy car or a weak player.',
      },
    },
    isOn: () => true,
  }),
  limiter: effect({
    name: 'Limiter',
    place: 'last',
    changesLoudness: false,
    parameters: {
      limiter: {
        kind: 'choice',
        name: 'Limiter',
        choices: {
          lookahead: { name: 'Look-ahead', hint: 'Dips the level around a peak that would clip, and nowhere else.' },
          soft: { name: 'Soft', hint: 'Rounds off everything loud, as tape does. It colours the sound.' },
          off: { name: 'Off', hint: 'Clip protection, as in your settings, lowers the whole track instead.' },
        },
        default: 'lookahead',
        flag: 'limiter',
        help: 'holds peaks down, in place of clip protection',
      },
      brickwallDb: {
        kind: 'number',
        name: 'Brickwall',
        unit: 'dB',
        min: -3,
        max: 1,
        default: -0.1,
        step: 0.1,
        flag: 'brickwall',
        help: "the limiter's highest peak",
        hint: 'The highest peak let through. Above 0 dB it can clip.',
      },
    },
    isOn: ({ limiter }) => limiter !== 'off',
  }),
};

export type EffectName = keyof typeof EFFECTS;

/** Inference from a parameter's position turns the union of the effects' values into their intersection. */
type AllValues = { [Name in EffectName]: (values: ValuesOf<(typeof EFFECTS)[Name]['parameters']>) => void }[EffectName];

/** The values of all effects' parameters. The levelling gain is not among them, since it differs from track to track. */
export type EffectSettings = AllValues extends (values: infer Values) => void
  ? { [Key in keyof Values]: Values[Key] }
  : never;

export const EFFECT_NAMES = Object.keys(EFFECTS) as EffectName[];

export function parametersOf(name: EffectName): [keyof EffectSettings, Parameter][] {
  return Object.entries(EFFECTS[name].parameters) as [keyof EffectSettings, Parameter][];
}

export const ALL_PARAMETERS = EFFECT_NAMES.flatMap(parametersOf);

export const DEFAULT_EFFECTS = Object.fromEntries(
  ALL_PARAMETERS.map(([key, parameter]) => [key, parameter.default]),
) as EffectSettings;

/** The range reaches far down because clip protection also takes back what the boost and an equalizer add. */
export const LEVELLING_GAIN: Quantity = {
  name: 'Gain',
  unit: 'dB',
  min: -2 * MAX_GAIN_DB,
  max: MAX_GAIN_DB,
  default: 0,
  step: 0.1,
};

/** The effects that are on, in the order in which the sound passes through them. */
export function activeEffects(settings: EffectSettings): EffectName[] {
  const active = EFFECT_NAMES.filter((name) => EFFECTS[name].isOn(settings));
  return PLACES.flatMap((place) => active.filter((name) => EFFECTS[name].place === place));
}

/** Whether the audio must be measured through these effects before its levelling gain is known. */
export function changesLoudness(settings: EffectSettings): boolean {
  return activeEffects(settings).some((name) => EFFECTS[name].changesLoudness);
}

/** Throws a usage Problem for a value that is out of range. */
export function checkEffects(settings: EffectSettings): void {
  for (const [key, parameter] of ALL_PARAMETERS) checkRange(parameter, settings[key]);
}
