import { untrack } from 'svelte';
import type { AppState } from '../state/app.svelte.ts';
import type { ListSource, ListState } from './list.svelte.ts';

function follow<Row extends { id: number }>(app: AppState, list: ListState<Row>, source: () => ListSource<Row>): void {
  $effect.pre(() => {
    void app.library.version;
    const current = source();
    untrack(() => list.load(current));
  });
}

/** Keeps the list of albums in step with the search, the filter, the order and the library, while the caller lives. */
export function followAlbums(app: AppState): void {
  follow(app, app.albums, () => {
    const query = { search: app.search, filter: app.preferences.filter, ...app.preferences.albumOrder };
    return {
      key: JSON.stringify(query),
      page: (span) => app.bridge.call('albums.list', { ...query, ...span }),
      ids: (span) => app.bridge.call('albums.ids', { ...query, ...span }),
    };
  });
}

export function followTracks(app: AppState): void {
  follow(app, app.tracks, () => {
    const query = { search: app.search, filter: app.preferences.filter, ...app.preferences.trackOrder };
    return {
      key: JSON.stringify(query),
      page: (span) => app.bridge.call('tracks.list', { ...query, ...span }),
      ids: (span) => app.bridge.call('tracks.ids', { ...query, ...span }),
    };
  });
}
