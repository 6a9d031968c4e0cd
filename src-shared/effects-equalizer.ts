// The equalizer's bands and presets. effects-filters.ts turns them into filters.
import type { Quantity } from './quantity.ts';
import { isoBands } from './iso-bands.ts';

export const BAND_GAIN = { unit: 'dB', min: -24, max: 24, default: 0, step: 0.5 };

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

export interface EqualizerBand extends Quantity {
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
