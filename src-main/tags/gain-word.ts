import { clamp } from '../../src-shared/decibels.ts';
import type { GainField, GainPlace } from '../../src-shared/gain-tags.ts';
import type { Update } from './edit/tag-list.ts';

// The ReplayGain proposal's 16 bits: 3 of name, 3 of originator, a sign, and 9 in tenths of a dB.
const NAMES = [undefined, 'track', 'album'] as const;
const ORIGINATORS = ['unspecified', 'set by the producer', 'set by the user', 'automatic'];
const BY_USER = 2;
const AUTOMATIC = 3;
const NEGATIVE = 0x200;
const MAX_TENTHS = 0x1ff;

/** No field for a word that is unset or has an unknown name, which players must ignore. */
export function wordFields(place: GainPlace, word: number): GainField[] {
  const name = NAMES[word >> 13];
  if (!name) return [];
  const sign = word & NEGATIVE ? '-' : '';
  const size = (word & MAX_TENTHS) / 10;
  const originator = ORIGINATORS[(word >> 10) & 7] ?? 'unknown originator';
  const value = sign ? (size === 0 ? null : -size) : size;
  return [
    { place, slot: `${name}Gain`, key: `${name} gain`, text: `${sign}${size.toFixed(1)} dB (${originator})`, value },
  ];
}

function alignedWord(word: number, { tags, byUser }: Update): number {
  const name = NAMES[word >> 13];
  if (!name) return word;
  const gainDb = tags[`${name}Gain`];
  if (gainDb === null) return 0;
  const tenths = clamp(Math.round(Math.abs(gainDb) * 10), 0, MAX_TENTHS);
  const sign = gainDb < 0 && tenths > 0 ? NEGATIVE : 0;
  return (word & 0xe000) | ((byUser[name] ? BY_USER : AUTOMATIC) << 10) | sign | tenths;
}

/** Brings the two words at `offset` into line. Words that are unset stay so, and a repeated name is unset. */
export function alignWords(bytes: Buffer, offset: number, update: Update): void {
  const [first, second] = [bytes.readUInt16BE(offset), bytes.readUInt16BE(offset + 2)];
  const isRepeat = NAMES[second >> 13] !== undefined && first >> 13 === second >> 13;
  bytes.writeUInt16BE(alignedWord(first, update), offset);
  bytes.writeUInt16BE(isRepeat ? 0 : alignedWord(second, update), offset + 2);
}
