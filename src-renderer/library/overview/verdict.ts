import type { Filter } from '../../../src-shared/selection.ts';
import type { Overview } from '../../../src-shared/views.ts';
import { counted, countText, spanText } from '../../text/numbers.ts';
import { leftOutInWords } from '../folders/words.ts';
import { usualSpanDb } from './spread.ts';

/** Something that levelling does not cover, and the list in which the user can see it. */
export interface Caveat {
  text: string;
  shownUnder: Filter | 'folders';
}

function tracksAre(count: number): string {
  return `${counted(count, 'track')} ${count === 1 ? 'is' : 'are'}`;
}

/** All that keeps the library from playing at one loudness, and that the Level button would not mend. */
export function caveatsOf({ tracks, albums }: Overview, leftOutCount: number): Caveat[] {
  const outOfDate = tracks.untagged + tracks.needsUpdate;
  // A damaged track that could be measured is levelled like any other.
  const hasUnmeasured = tracks.all > tracks.upToDate + outOfDate;
  // Waiting tracks count as `toLevel` whatever their tags, so this difference holds only once there are none.
  const unwritable = tracks.measuring > 0 ? 0 : outOfDate - tracks.toLevel;
  const alsoArriving = tracks.unfinished > 0 ? 'still arriving, ' : '';
  const caveats: (Caveat | false)[] = [
    hasUnmeasured &&
      tracks.damaged > 0 && {
        text: `${tracksAre(tracks.damaged)} damaged or could not be measured.`,
        shownUnder: 'damaged',
      },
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

/** A track's length is not known until it is measured. */
export function leadOf({ albums, tracks, durationSeconds }: Overview): string {
  const counts = `${counted(albums.all, 'album')}, ${counted(tracks.all, 'track')}`;
  if (tracks.measuring === 0) return `${counts}, ${spanText(durationSeconds)} of music`;
  return `${counts}. You can level now: each album is written once it is measured.`;
}

/** Speaks of all the user's music only when all is measured and there is no caveat. */
export function headlineOf({ tracks, spread }: Overview, caveats: Caveat[]): string {
  const { all, upToDate, toLevel, measuring } = tracks;
  if (measuring > 0) return `${countText(all - measuring)} of ${counted(all, 'track')} measured`;
  if (toLevel > 0) {
    const spanDb = usualSpanDb(spread.recorded);
    return upToDate === 0 && spanDb >= 3 ? `Your tracks are ${spanDb} dB apart` : 'Ready to level';
  }
  if (upToDate === 0) return 'Nothing to level now';
  if (upToDate === all && caveats.length === 0) return 'Your music plays at one loudness';
  const share = upToDate < all ? `${countText(upToDate)} of ${counted(all, 'track')}` : counted(all, 'track');
  return `${share} ${upToDate === 1 ? 'is' : 'are'} levelled`;
}
