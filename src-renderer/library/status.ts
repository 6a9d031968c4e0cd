import { BITSTREAM_NAMES, type Bitstream } from '../../src-shared/bitstream.ts';
import type { Filter } from '../../src-shared/selection.ts';
import type { AlbumView, TagState, TrackView } from '../../src-shared/views.ts';
import { amountText, gainText } from '../text/numbers.ts';

/** `toLevel` has no filter button, since the Level button shows its count. */
export type ShownFilter = Exclude<Filter, 'toLevel'>;

export const FILTER_NAMES: Record<ShownFilter, string> = {
  all: 'All',
  untagged: 'Untagged',
  needsUpdate: 'Needs update',
  upToDate: 'Up to date',
  clips: 'Would clip',
  conflicting: 'Conflicting tags',
  damaged: 'Damaged or failed',
  unfinished: 'Still arriving',
  incomplete: 'Incomplete',
  measuring: 'Not measured yet',
};

/** Most libraries have nothing under these filters, so their buttons appear only when there is something to show. */
export const OCCASIONAL_FILTERS: readonly Filter[] = ['unfinished', 'incomplete', 'measuring'];

export type Condition = TagState | 'offline' | 'failed' | 'noGain' | 'measuring';

export interface Warning {
  tone: 'warning' | 'danger' | 'info';
  text: string;
}

export function trackCondition({ offline, measuring, state, audio, gain }: TrackView): Condition {
  if (offline) return 'offline';
  if (state) return state;
  // A track that has a gain but no state is waiting for the rest of its album.
  if (measuring || gain) return 'measuring';
  return audio ? 'noGain' : 'failed';
}

export function albumCondition({ offline, measuring, filters, durationSeconds }: AlbumView): Condition {
  if (offline) return 'offline';
  if (measuring > 0) return 'measuring';
  if (filters.includes('needsUpdate')) return 'needsUpdate';
  if (filters.includes('untagged')) return 'untagged';
  if (filters.includes('upToDate')) return 'upToDate';
  return durationSeconds > 0 ? 'noGain' : 'failed';
}

/** The album gain that levelling leaves in the files. An incomplete album keeps the one that its files hold. */
export function albumGainDb({ keptGainDb, gain }: AlbumView): number | undefined {
  return keptGainDb ?? gain?.gainDb;
}

/** While an album is being measured, the gain that its files hold stands in, and must not pass for a new one. */
export function albumGainText(album: AlbumView): string | null {
  const db = albumGainDb(album);
  if (db === undefined) return null;
  return album.measuring > 0 ? `has ${gainText(db)}` : gainText(db);
}

export function bitstreamInWords({ kind }: Bitstream): string {
  return `${BITSTREAM_NAMES[kind]} disguised as ordinary audio`;
}

/** The one thing that most needs saying about a track, if any. */
export function trackWarning({ error, unfinished, audio, gain, warnings }: TrackView): Warning | null {
  // Half a download is also damaged or unreadable, but it needs only time.
  if (unfinished) return { tone: 'warning', text: 'May still be arriving' };
  if (error) return { tone: 'danger', text: error };
  if (audio?.damage) return { tone: 'danger', text: `Damaged. ${audio.damage}` };
  if (audio?.bitstream) return { tone: 'warning', text: bitstreamInWords(audio.bitstream) };
  if (gain?.clipsByDb) return { tone: 'warning', text: `Would clip by ${amountText(gain.clipsByDb)}` };
  if (warnings.includes('conflicting-tags')) return { tone: 'warning', text: 'Its gain tags disagree' };
  if (warnings.includes('streams')) return { tone: 'info', text: 'Has several audio streams' };
  if (gain?.limitedByDb) return { tone: 'info', text: `Held back ${amountText(gain.limitedByDb)} to avoid clipping` };
  if (warnings.includes('silent')) return { tone: 'info', text: 'Silent, so left at its level' };
  if (warnings.includes('too-short')) return { tone: 'info', text: 'Too short to measure' };
  return null;
}

/** The album's main warning, short enough for a badge on its cover. The album's page says more. */
export function albumWarning({ filters, warnings }: AlbumView): Warning | null {
  if (filters.includes('unfinished')) return { tone: 'warning', text: FILTER_NAMES.unfinished };
  if (warnings.includes('incomplete')) return { tone: 'warning', text: FILTER_NAMES.incomplete };
  if (filters.includes('damaged')) return { tone: 'danger', text: 'Has problems' };
  if (filters.includes('clips')) return { tone: 'warning', text: FILTER_NAMES.clips };
  if (filters.includes('conflicting')) return { tone: 'warning', text: 'Tags disagree' };
  return null;
}

/** What a gain means to the ear. */
export function gainInWords(gainDb: number): string {
  if (Math.abs(gainDb) < 0.05) return 'Left as it is';
  return gainDb < 0 ? 'Turned down' : 'Turned up';
}

/** Popular music has been mastered near −9 LUFS since the 1990s, and near −18 before. */
export function loudnessInWords(lufs: number | null): string {
  if (lufs === null) return 'Nothing to measure';
  if (lufs > -9) return 'Very loud';
  if (lufs > -14) return 'Loud';
  if (lufs > -20) return 'Moderate';
  return lufs > -27 ? 'Quiet' : 'Very quiet';
}

export function artistOf({ artist, singles }: AlbumView): string {
  return artist ?? (singles ? 'Singles' : 'Unknown artist');
}
