import { type EqualizerLayout, type EqualizerSettings, isFlat } from '../../src-shared/effects-equalizer.ts';
import { EFFECT_NAMES, type EffectName, EFFECTS, type EffectSettings } from '../../src-shared/effects.ts';
import { gainText } from '../text/numbers.ts';
import { presetOf } from './equalizer.ts';

export const LAYOUT_NAMES: Record<'off' | EqualizerLayout, string> = {
  off: 'Off',
  'three-band': 'Bass, mid and treble',
  '1': '10 bands (octaves)',
  '2/3': '15 bands (⅔ octave)',
  '1/3': '31 bands (⅓ octave)',
};

export const SHAPE_NAMES: Record<EqualizerSettings['shape'], string> = { smooth: 'Smooth', peak: 'Peak', flat: 'Flat' };
export const SHAPE_HINTS: Record<EqualizerSettings['shape'], string> = {
  smooth: 'The curve passes through every slider.',
  peak: 'Each slider acts on the middle of its band.',
  flat: 'Each slider acts evenly on its whole band.',
};

/** An effect that has no entry here is summed up by its name, while it is on. */
const SUMMARIES: Partial<Record<EffectName, (settings: EffectSettings) => string | false>> = {
  equalizer: ({ equalizer }) =>
    equalizer && !isFlat(equalizer) ? `Equalizer: ${presetOf(equalizer) ?? 'your own setting'}` : 'No equalizer',
  gain: ({ boostDb }) => boostDb > 0 && `Boost ${gainText(boostDb)}`,
  limiter: ({ limiter }) =>
    limiter === 'off' ? 'No limiter' : `${EFFECTS.limiter.parameters.limiter.choices[limiter].name} limiter`,
};

/** "Equalizer: Warm · Boost +3.0 dB · Look-ahead limiter". */
export function effectsSummary(settings: EffectSettings): string {
  return EFFECT_NAMES.map((name) => SUMMARIES[name]?.(settings) ?? (EFFECTS[name].isOn(settings) && EFFECTS[name].name))
    .filter(Boolean)
    .join(' · ');
}
