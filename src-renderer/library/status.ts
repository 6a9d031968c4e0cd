import type { Filter } from '../../src-shared/selection.ts';
import type { AlbumView, TagState, TrackView } from '../../src-shared/views.ts';
import { amountText } from '../text/numbers.ts';

/** `toLevel` is no filter of its own here: it is what the Level button counts. */
export type ShownFilter = Exclude<Filter, 'toLevel'>;

export const FILTER_NAMES: Record<ShownFilter, string> = {
  all: 'All',
  untagged: 'Untagged',
  needsUpdate: 'Needs update',
  upToDate: 'Up to date',
  clips: 'Would clip',
  conflicting: 'Conflicting tags',
  damaged: 'Damaged or failed',
};

export type Condition = TagState | 'offline' | 'failed';

export interface Warning {
  tone: 'warning' | 'danger' | 'info';
  text: string;
}

export function trackCondition({ offline, state }: TrackView): Condition {
  return offline ? 'offline' : (state ?? 'failed');
}

export function albumCondition({ offline, filters, durationSeconds }: AlbumView): Condition {
  if (offline) return 'offline';
  if (filters.includes('needsUpdate')) return 'needsUpdate';
  if (filters.includes('untagged')) return 'untagged';
  return filters.includes('upToDate') || durationSeconds > 0 ? 'upToDate' : 'failed';
}

/** The one thing that most needs saying about a track, if any. */
export function trackWarning({ error, audio, gain, warnings }: TrackView): Warning | null {
  if (error) return { tone: 'danger', text: error };
  if (audio?.damage) return { tone: 'danger', text: `Damaged. ${audio.damage}` };
  if (gain?.clipsByDb) return { tone: 'warning', text: `Would clip by ${amountText(gain.clipsByDb)}` };
  if (warnings.includes('conflicting-tags')) return { tone: 'warning', text: 'Its gain tags disagree' };
  if (gain?.limitedByDb) return { tone: 'info', text: `Held back ${amountText(gain.limitedByDb)} to avoid clipping` };
  if (warnings.includes('silent')) return { tone: 'info', text: 'Silent, so left at its level' };
  if (warnings.includes('too-short')) return { tone: 'info', text: 'Too short to measure' };
  return null;
}

/** Short enough for a badge on a cover. The album's page says more. */
export function albumWarning({ filters, warnings }: AlbumView): Warning | null {
  if (filters.includes('damaged')) return { tone: 'danger', text: 'Has damage' };
  if (filters.includes('clips')) return { tone: 'warning', text: FILTER_NAMES.clips };
  if (warnings.includes('incomplete')) return { tone: 'warning', text: 'Incomplete' };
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
