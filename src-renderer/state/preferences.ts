import type { AlbumSort, TrackSort } from '../../src-shared/commands/library.ts';
import type { Filter } from '../../src-shared/selection.ts';
import type { Section } from '../shell/navigation.svelte.ts';

export interface Sorting<Sort extends string> {
  sort: Sort;
  descending: boolean;
}

/** How the interface was left. The engine keeps it, since a page's own storage is tied to a port that changes. */
export interface Preferences {
  section: Section;
  filter: Filter;
  albumLayout: 'covers' | 'table';
  albumOrder: Sorting<AlbumSort>;
  trackOrder: Sorting<TrackSort>;
  albumColumns: 'levels' | 'tags';
  chartGain: 'track' | 'album';
  alwaysReview: boolean;
}

export const PREFERENCES_KEY = 'interface';

export const DEFAULT_PREFERENCES: Preferences = {
  section: 'albums',
  filter: 'all',
  albumLayout: 'covers',
  albumOrder: { sort: 'artist', descending: false },
  trackOrder: { sort: 'album', descending: false },
  albumColumns: 'levels',
  chartGain: 'track',
  alwaysReview: false,
};
