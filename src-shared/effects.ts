// Apart from the schema in effects-schema.ts, so that `--help`, the workers and the interface need not load zod.
import { MAX_GAIN_DB } from './gain.ts';
import { isoBands } from './iso-bands.ts';
import { Problem } from './problem.ts';

/** One number that an effect takes. Checks, flags and controls are all made from these. */
export interface Parameter {
  name: string;
  unit: string;
  min: number;
  max: number;
  default: number;
  /** How far a control moves at a time. Values between steps are as good. */
  step: number;
}

export const BAND_GAIN = { unit: 'dB', min: -24, max: 24, default: 0, step: 0.5 };

export const PARAMETERS = {
  gainDb: { name: 'Gain', unit: 'dB', min: -2 * MAX_GAIN_DB, max: MAX_GAIN_DB, default: 0, step: 0.1 },
  boostDb: { name: 'Boost', unit: 'dB', min: 0, max: 18, default: 0, step: 0.5 },
  brickwallDb: { name: 'Brickwall', unit: 'dB', min: -3, max: 1, default: -0.1, step: 0.1 },
} as const satisfies Record<string, Parameter>;

export const LIMITERS = ['lookahead', 'soft', 'off'] as const;
export const EQUALIZER_SHAPES = ['smooth', 'peak', 'flat'] as const;
/** In octaves, coarsest first. */
export const EQUALIZER_SPACINGS = ['1', '2/3', '1/3'] as const;
export const EQUALIZER_LAYOUTS = ['three-band', ...EQUALIZER_SPACINGS] as const;
export type EqualizerLayout = (typeof EQUALIZER_LAYOUTS)[number];

export interface EqualizerSettings {
  layout: EqualizerLayout;
  /** For ISO bands. The three-band equalizer is always even across each band. */
  shape: (typeof EQUALIZER_SHAPES)[number];
  /** One for each of `equalizerBands(layout)`. */
  gainsDb: number[];
}

/** All of the chain but the levelling gain, which differs from track to track. */
export interface EffectSettings {
  equalizer: EqualizerSettings | null;
  boostDb: number;
  limiter: (typeof LIMITERS)[number];
  brickwallDb: number;
}

export const DEFAULT_EFFECTS: EffectSettings = {
  equalizer: null,
  boostDb: PARAMETERS.boostDb.default,
  limiter: 'lookahead',
  brickwallDb: PARAMETERS.brickwallDb.default,
};

export interface EqualizerBand extends Parameter {
  centreHz: number;
  lowHz: number;
  highHz: number;
}

export function equalizerBands(layout: EqualizerLayout): EqualizerBand[] {
  if (layout !== 'three-band') {
    return isoBands(layout).map(({ hz, ...place }) => ({ ...BAND_GAIN, ...place, name: `${hz} Hz` }));
  }
  return ['Bass', 'Mid', 'Treble'].map((name, index) => {
    const lowHz = 20 * 10 ** index;
    return { ...BAND_GAIN, name, lowHz, centreHz: lowHz * Math.sqrt(10), highHz: lowHz * 10 };
  });
}

/** Bass, mid and treble in dB. */
export const THREE_BAND_PRESETS = {
  flat: { name: 'Flat', gainsDb: [0, 0, 0] },
  bass: { name: 'More bass', gainsDb: [6, 0, 0] },
  treble: { name: 'More treble', gainsDb: [0, 0, 5] },
  warm: { name: 'Warm', gainsDb: [3, 0, -3] },
  voice: { name: 'Clear voices', gainsDb: [-6, 3, 1] },
  quiet: { name: 'Quiet listening', gainsDb: [6, 0, 3] },
  small: { name: 'Small speakers', gainsDb: [-9, 0, 2] },
} satisfies Record<string, { name: string; gainsDb: number[] }>;

export function isFlat(equalizer: EqualizerSettings | null): boolean {
  return equalizer?.gainsDb.every((gainDb) => gainDb === 0) ?? true;
}

/** Returns the value, if it is in range. */
export function checked({ name, unit, min, max }: Parameter, value: number): number {
  if (value >= min && value <= max) return value;
  throw new Problem('usage', `${name} must be from ${min} to ${max} ${unit}, not ${value}.`);
}

export function checkEffects({ equalizer, boostDb, brickwallDb }: EffectSettings): void {
  checked(PARAMETERS.boostDb, boostDb);
  checked(PARAMETERS.brickwallDb, brickwallDb);
  if (!equalizer) return;
  const bands = equalizerBands(equalizer.layout);
  if (equalizer.gainsDb.length !== bands.length) {
    throw new Problem('usage', `This equalizer has ${bands.length} bands, not ${equalizer.gainsDb.length}.`);
  }
  bands.forEach((band, index) => checked(band, equalizer.gainsDb[index]!));
}
