import type { MenuAction } from '../../src-shared/bridge.ts';
import type { SelectionInput } from '../../src-shared/selection.ts';
import type { AlbumView, TrackView } from '../../src-shared/views.ts';
import type { Icon } from '../primitives/icon.ts';
import type { AppState } from '../state/app.svelte.ts';
import { counted } from '../text/numbers.ts';
import { baseName } from '../text/paths.ts';

/** The tracks that an action is done to. */
export interface Scope {
  kind: 'tracks' | 'albums' | 'folder' | 'library';
  selection: SelectionInput;
  /** For use in a sentence: “Blue Train”, 3 albums, your library. */
  name: string;
  /** Set when the scope is exactly one track, or exactly one album. */
  track?: TrackView;
  album?: AlbumView;
}

/** Menus show the groups in this order, with a line between them. */
export const ACTION_GROUPS = ['listen', 'level', 'open', 'organise', 'advanced'] as const;

/** Something to do to a scope. One list of these feeds the menus, the selection bar and the shortcuts. */
export interface Action {
  label: string;
  icon: Icon;
  group: (typeof ACTION_GROUPS)[number];
  /** The action also gets a button in the selection bar. */
  inToolbar?: boolean;
  /** The round button on a cover, in a track's row and on an album's page runs the first such action that applies. */
  onArtwork?: boolean;
  /** The entry of the application menu, and so the shortcut, that runs it on the current scope. */
  menuAction?: MenuAction;
  /** Without this test, the action applies to every scope. */
  appliesTo?(scope: Scope, app: AppState): boolean;
  /** If the work fails, the user is shown why. */
  run(scope: Scope, app: AppState): unknown;
}

export async function perform(action: Action, scope: Scope, app: AppState): Promise<void> {
  await app.toasts.attempt(Promise.resolve(action.run(scope, app)));
}

export const WHOLE_LIBRARY: Scope = { kind: 'library', selection: { query: {} }, name: 'your library' };

export const TO_LEVEL: Scope = { ...WHOLE_LIBRARY, selection: { query: { filter: 'toLevel' } } };

function tracksScope(trackIds: number[]): Scope {
  return { kind: 'tracks', selection: { trackIds }, name: counted(trackIds.length, 'track') };
}

function albumsScope(albumIds: number[]): Scope {
  return { kind: 'albums', selection: { albumIds }, name: counted(albumIds.length, 'album') };
}

export function trackScope(track: TrackView): Scope {
  return { ...tracksScope([track.id]), name: `“${track.title}”`, track };
}

export function albumScope(album: AlbumView): Scope {
  return { ...albumsScope([album.id]), name: `“${album.title}”`, album };
}

export function folderScope(path: string): Scope {
  return { kind: 'folder', selection: { paths: [path] }, name: `“${baseName(path)}”` };
}

/** How a list turns its rows into scopes. */
export interface Scopes<Row> {
  one(row: Row): Scope;
  many(ids: number[]): Scope;
}

export const TRACK_SCOPES: Scopes<TrackView> = { one: trackScope, many: tracksScope };
export const ALBUM_SCOPES: Scopes<AlbumView> = { one: albumScope, many: albumsScope };
