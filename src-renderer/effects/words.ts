import { type EffectSettings, type EqualizerLayout, type EqualizerSettings, isFlat } from '../../src-shared/effects.ts';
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

export const LIMITER_NAMES: Record<EffectSettings['limiter'], string> = {
  lookahead: 'Look-ahead',
  soft: 'Soft',
  off: 'Off',
};
export const LIMITER_HINTS: Record<EffectSettings['limiter'], string> = {
  lookahead: 'Dips the level around a peak that would clip, and nowhere else.',
  soft: 'Rounds off everything loud, as tape does. It colours the sound.',
  off: 'Clip protection, as in your settings, lowers the whole track instead.',
};

/** "Equalizer: Warm · Boost +3.0 dB · Look-ahead limiter". */
export function effectsSummary({ equalizer, boostDb, limiter }: EffectSettings): string {
  const parts = [
    equalizer && !isFlat(equalizer) ? `Equalizer: ${presetOf(equalizer) ?? 'your own setting'}` : 'No equalizer',
    ...(boostDb > 0 ? [`Boost ${gainText(boostDb)}`] : []),
    limiter === 'off' ? 'No limiter' : `${LIMITER_NAMES[limiter]} limiter`,
  ];
  return parts.join(' · ');
}
