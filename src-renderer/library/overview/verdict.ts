import type { Filter } from '../../../src-shared/selection.ts';
import type { Overview } from '../../../src-shared/views.ts';
import { counted, countText } from '../../text/numbers.ts';
import { leftOutInWords } from '../folders/words.ts';
import { usualSpanDb } from './spread.ts';

/** Something that levelling does not cover, and the list in which the user can see it. */
export interface Caveat {
  text: string;
  shownUnder: Filter | 'folders';
}

/** All that keeps the library from playing at one loudness, and that the Level button would not mend. */
export function caveatsOf({ tracks, albums }: Overview, leftOutCount: number): Caveat[] {
  const outOfDate = tracks.untagged + tracks.needsUpdate;
  const unmeasured = tracks.all - tracks.upToDate - outOfDate;
  const unwritable = outOfDate - tracks.toLevel;
  const alsoArriving = tracks.unfinished > 0 ? 'still arriving, ' : '';
  const caveats: (Caveat | false)[] = [
    unmeasured > 0 && { text: `${counted(unmeasured, 'track')} could not be measured.`, shownUnder: 'damaged' },
    tracks.unfinished > 0 && {
      text: `${counted(tracks.unfinished, 'track')} may still be arriving, and will not be written to until complete.`,
      shownUnder: 'unfinished',
    },
    unwritable > tracks.unfinished && {
      text: `${counted(unwritable, 'track')} cannot be tagged: ${alsoArriving}on a drive that is offline, or in a format that holds no gain tags.`,
      shownUnder: tracks.untagged >= tracks.needsUpdate ? 'untagged' : 'needsUpdate',
    },
    albums.incomplete > 0 && {
      text: `${counted(albums.incomplete, 'album')} ${albums.incomplete === 1 ? 'is' : 'are'} incomplete.`,
      shownUnder: 'incomplete',
    },
    leftOutCount > 0 && { text: leftOutInWords(leftOutCount), shownUnder: 'folders' },
  ];
  return caveats.filter((caveat) => caveat !== false);
}

/** Speaks of all the user's music only when there is no caveat. */
export function headlineOf({ tracks, spread }: Overview, caveats: Caveat[]): string {
  const { all, upToDate, toLevel } = tracks;
  if (toLevel > 0) {
    const spanDb = usualSpanDb(spread.recorded);
    return upToDate === 0 && spanDb >= 3 ? `Your tracks are ${spanDb} dB apart` : 'Ready to level';
  }
  if (upToDate === 0) return 'Nothing to level now';
  if (caveats.length === 0) return 'Your music plays at one loudness';
  const share = upToDate < all ? `${countText(upToDate)} of ${counted(all, 'track')}` : counted(all, 'track');
  return `${share} ${upToDate === 1 ? 'is' : 'are'} levelled`;
}
