import { clamp } from '../../src-shared/decibels.ts';
import { designEqualizer, responseDb } from '../../src-shared/effects-filters.ts';
import {
  equalizerBands,
  type EqualizerLayout,
  type EqualizerSettings,
  THREE_BAND_PRESETS,
} from '../../src-shared/effects-equalizer.ts';

/** Other rates give much the same curve, as far as they reach. */
const DRAWN_RATE = 48000;

/** The equalizer's gain in dB at any frequency, from the filters that the engine runs. */
export function responseOf(equalizer: EqualizerSettings): (hz: number) => number {
  const cascade = designEqualizer(equalizer, DRAWN_RATE);
  return (hz) => responseDb(cascade, hz, DRAWN_RATE);
}

/** Sets the sliders of another layout so that they come as near as they can to the equalizer's present curve. */
export function inLayout(equalizer: EqualizerSettings | null, layout: EqualizerLayout): EqualizerSettings {
  const response = equalizer && responseOf(equalizer);
  const gainsDb = equalizerBands(layout).map((band) =>
    response
      ? clamp(Math.round(response(band.centreHz) / band.step) * band.step + 0, band.min, band.max)
      : band.default,
  );
  return { layout, shape: equalizer?.shape ?? 'smooth', gainsDb };
}

export function presetOf({ layout, gainsDb }: EqualizerSettings): string | undefined {
  const presets = layout === 'three-band' ? Object.values(THREE_BAND_PRESETS) : [];
  return presets.find((preset) => String(preset.gainsDb) === String(gainsDb))?.name;
}
