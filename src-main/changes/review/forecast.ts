import { roundTo } from '../../../src-shared/decibels.ts';
import { AUDIBLE_DB, type Effect } from '../../../src-shared/commands/review.ts';
import type { GainTags } from '../../../src-shared/gain-tags.ts';

/** What a write would mean to a listener, and what it would cost. */
export interface Forecast {
  effect: Effect;
  /** The shift of the audio, or else the larger of the changes of track gain and album gain. */
  moveDb: number;
  /** The size of the file if it would be written through a copy, and otherwise 0. */
  copiedBytes: number;
}

function hasGain({ trackGain, albumGain }: GainTags): boolean {
  return trackGain !== null || albumGain !== null;
}

/** A player that misses the gain of its mode takes the other one, and with neither it plays the file as it is. */
function heardDb({ trackGain, albumGain }: GainTags): { track: number; album: number } {
  return { track: trackGain ?? albumGain ?? 0, album: albumGain ?? trackGain ?? 0 };
}

export function forecastOf(before: GainTags, after: GainTags, shiftDb: number, copiedBytes: number): Forecast {
  if (shiftDb !== 0) return { effect: 'shifted', moveDb: shiftDb, copiedBytes };
  const [old, next] = [heardDb(before), heardDb(after)];
  const [trackDb, albumDb] = [next.track - old.track, next.album - old.album];
  // Tags hold hundredths of a dB. Unrounded, a change of exactly 1 dB could count as more.
  const moveDb = roundTo(Math.abs(albumDb) > Math.abs(trackDb) ? albumDb : trackDb, 2);
  if (hasGain(before) !== hasGain(after)) return { effect: hasGain(after) ? 'tagged' : 'cleared', moveDb, copiedBytes };
  return { effect: Math.abs(moveDb) > AUDIBLE_DB ? 'moved' : 'tidied', moveDb, copiedBytes };
}
