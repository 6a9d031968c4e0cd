import { clamp, roundTo } from '../../src-shared/decibels.ts';
import type { GainField, GainPlace, GainSlot, GainTags } from '../../src-shared/gain-tags.ts';

export type ValueSlot = keyof GainTags;
export type KeySlots = Readonly<Record<string, GainSlot>>;

export const REPLAYGAIN_KEYS = {
  REPLAYGAIN_TRACK_GAIN: 'trackGain',
  REPLAYGAIN_TRACK_PEAK: 'trackPeak',
  REPLAYGAIN_ALBUM_GAIN: 'albumGain',
  REPLAYGAIN_ALBUM_PEAK: 'albumPeak',
} as const;
export const R128_KEYS = { R128_TRACK_GAIN: 'trackGain', R128_ALBUM_GAIN: 'albumGain' } as const;
export const EARLY_VORBISGAIN_KEYS = {
  RG_RADIO: 'trackGain',
  RG_PEAK: 'trackPeak',
  RG_AUDIOPHILE: 'albumGain',
} as const;
/** In Matroska a tag's level tells track from album. Anywhere else mpv takes these for the track's. */
export const MATROSKA_KEYS = { REPLAYGAIN_GAIN: 'trackGain', REPLAYGAIN_PEAK: 'trackPeak' } as const;
/** Converters copy keys from any kind of tag into any other, and mpv applies them wherever it finds them. */
export const COMMON_KEYS: KeySlots = {
  ...REPLAYGAIN_KEYS,
  ...R128_KEYS,
  ...EARLY_VORBISGAIN_KEYS,
  ...MATROSKA_KEYS,
  REPLAYGAIN_REFERENCE_LOUDNESS: 'reference',
};
export const MP3GAIN_KEYS: KeySlots = { MP3GAIN_UNDO: 'bake', MP3GAIN_MINMAX: 'bake', MP3GAIN_ALBUM_MINMAX: 'bake' };
export const OGG_BAKE_KEY = 'EVENGAIN_BAKE';
export const SOUND_CHECK_KEY = 'iTunNORM';

/** Players add 5 dB to R128 tags, which RFC 7845 §5.2.1 pins to -23 LUFS. */
const R128_OFFSET_DB = 5;
/** No number is longer. The rest of a longer text is not shown, but undo still has it. */
const MAX_TEXT_LENGTH = 200;
const NUMBER = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d{1,2})?)\s*(?:dB|LU|LUFS)?$/i;

export function isPeak(slot: GainSlot): boolean {
  return slot === 'trackPeak' || slot === 'albumPeak';
}

export function isValueSlot(slot: GainSlot): slot is ValueSlot {
  return isPeak(slot) || slot === 'trackGain' || slot === 'albumGain';
}

export function valueText(slot: ValueSlot, value: number): string {
  return isPeak(slot) ? value.toFixed(6) : `${roundTo(value, 2).toFixed(2)} dB`;
}

export function r128Text(gainDb: number): string {
  return String(clamp(Math.round((gainDb - R128_OFFSET_DB) * 256), -32768, 32767));
}

/** Apple's ten fields: the power relative to 1/1000 W and to 1/2500 W for each channel, and later the peaks. */
export function soundCheckText(gainDb: number, peak: number): string {
  const power = (base: number): number => clamp(Math.round(base * 10 ** (-gainDb / 10)), 1, 65534);
  const sample = clamp(Math.round(peak * 32768), 0, 0xffffffff);
  return [power(1000), power(1000), power(2500), power(2500), 0, 0, sample, sample, 0, 0]
    .map((value) => ` ${value.toString(16).toUpperCase().padStart(8, '0')}`)
    .join('');
}

function soundCheckDb(text: string): number | null {
  const match = /^([\da-f]{8})\s+([\da-f]{8})\b/i.exec(text);
  const power = match ? Math.max(parseInt(match[1]!, 16), parseInt(match[2]!, 16)) : 0;
  return power > 0 ? roundTo(-10 * Math.log10(power / 1000), 2) : null;
}

/** An MP4 key may have its owner's name in front. */
export function isR128Key(key: string): boolean {
  return /(^|:)R128_/i.test(key);
}

/** Whether a key belongs to another kind of tag than the one that holds it. Apply removes such a field. */
export function isStray({ place, key }: GainField): boolean {
  if (isR128Key(key)) return place !== 'r128';
  if (/(^|:)RG_/i.test(key)) return place !== 'vorbis';
  return /(^|:)REPLAYGAIN_(GAIN|PEAK)$/i.test(key) && place !== 'matroska';
}

function valueOf(key: string, slot: GainSlot, text: string): number | null {
  if (slot === 'bake') return null;
  if (slot === 'soundCheck') return soundCheckDb(text);
  if (isR128Key(key)) return /^[+-]?\d{1,6}$/.test(text) ? roundTo(Number(text) / 256 + R128_OFFSET_DB, 2) : null;
  const digits = NUMBER.exec(text.replace(',', '.').replace('\u2212', '-'))?.[1];
  const value = Number(digits) + 0;
  return digits === undefined || (isPeak(slot) && value < 0) ? null : value;
}

export function slotOf(keys: KeySlots, key: string): GainSlot | undefined {
  return keys[key.toUpperCase()];
}

export function textField(place: GainPlace, slot: GainSlot, key: string, wholeText: string): GainField {
  const text = wholeText.slice(0, MAX_TEXT_LENGTH);
  return { place, slot, key, text, value: valueOf(key, slot, text.trim()) };
}

/** ID3v2 and APEv2 part several values with NUL. Empty ones are only terminators, unless there is nothing else. */
export function textFields(place: GainPlace, slot: GainSlot, key: string, values: string): GainField[] {
  const texts = values.split('\0', 64).filter(Boolean);
  return (texts.length > 0 ? texts : ['']).map((text) => textField(place, slot, key, text));
}

/** The field as one of a chapter or another stream. Sound Check and records of bakes keep their slots. */
export function inSlot(slot: 'chapter' | 'otherStream', field: GainField): GainField {
  return field.slot === 'bake' || field.slot === 'soundCheck' ? field : { ...field, slot };
}

/** A field of a binary place, rendered as the text places would spell it. */
export function binaryField(place: GainPlace, slot: ValueSlot, key: string, exact: number): GainField {
  const value = roundTo(exact, isPeak(slot) ? 6 : 2);
  return { place, slot, key, text: valueText(slot, value), value };
}
