import type { GainField, GainPlace, GainSlot } from '../../../src-shared/gain-tags.ts';
import {
  isValueSlot,
  R128_KEYS,
  r128Text,
  REPLAYGAIN_KEYS,
  slotOf,
  SOUND_CHECK_KEY,
  soundCheckText,
  valueText,
} from '../gain-text.ts';
import type { TagList, Update, WantedText } from './tag-list.ts';

function gainTexts(list: TagList, fields: GainField[], { tags, style }: Update): WantedText[] {
  const own = fields.filter(({ place, slot }) => (place === list.place || place === 'r128') && isValueSlot(slot));
  if (list.role === 'spare' || (list.role === 'follower' && own.length === 0)) return [];

  const lower = style.keyCase === 'lower' || (style.keyCase === 'auto' && list.place === 'mp4');
  const cased = (keys: [string, GainSlot][]): [string, GainSlot][] =>
    keys.map(([key, slot]) => [lower ? key.toLowerCase() : key, slot]);
  const texts = (place: GainPlace, keys: [string, GainSlot][]): WantedText[] =>
    keys.flatMap(([key, slot]) => {
      if (!isValueSlot(slot) || tags[slot] === null) return [];
      return [{ place, slot, key, text: place === 'r128' ? r128Text(tags[slot]) : valueText(slot, tags[slot]) }];
    });

  const aliases = own
    .filter(({ key }) => slotOf(list.aliases ?? {}, key))
    .map(({ key, slot }): [string, GainSlot] => [key, slot]);
  const replayGain = texts(list.place, [...cased(list.keys ?? Object.entries(REPLAYGAIN_KEYS)), ...aliases]);
  if (!list.isOpus || style.opus === 'replaygain') return replayGain;
  return [...texts('r128', cased(Object.entries(R128_KEYS))), ...(style.opus === 'both' ? replayGain : [])];
}

function soundCheckTexts(list: TagList, fields: GainField[], { tags, style }: Update): WantedText[] {
  const follows = list.role === 'follower' && fields.some((field) => field.slot === 'soundCheck');
  if (style.soundCheck === 'keep' || !list.holdsSoundCheck || !(list.role === 'main' || follows)) return [];
  const byAlbum = style.soundCheck === 'album' && tags.albumGain !== null;
  const [gainDb, peak] = byAlbum ? [tags.albumGain, tags.albumPeak] : [tags.trackGain, tags.trackPeak];
  if (gainDb === null) return [];
  return [{ place: list.place, slot: 'soundCheck', key: SOUND_CHECK_KEY, text: soundCheckText(gainDb, peak ?? 0) }];
}

function recordTexts(list: TagList, fields: GainField[], { records }: Update): WantedText[] {
  if (!records || list.part) return [];
  const isHome = records.home === list.place && list.role !== 'spare';
  if (!isHome && !fields.some((field) => field.slot === 'bake')) return [];
  return Object.entries(records.texts).flatMap(([key, text]) =>
    text === null ? [] : { place: list.place, slot: 'bake', key, text },
  );
}

/** All the texts that a tag is to hold after an update. An alias may come more than once. */
export function wantedTexts(list: TagList, update: Update): WantedText[] {
  const fields = list.entries.flatMap((entry) => entry.fields);
  return [gainTexts, soundCheckTexts, recordTexts].flatMap((texts) => texts(list, fields, update));
}

/** Whether an update leaves this field alone even though it is not among the wanted texts. */
export function isSpared(list: TagList, { slot, key }: GainField, { style, records, isClear }: Update): boolean {
  if (slot === 'otherStream') return !isClear;
  if (slot === 'bake') {
    const isRecorded = Object.keys(records?.texts ?? {}).some((each) => each.toUpperCase() === key.toUpperCase());
    return list.part !== undefined || !isRecorded;
  }
  return slot === 'soundCheck' && style.soundCheck === 'keep';
}
