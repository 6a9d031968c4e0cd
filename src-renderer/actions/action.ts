import type { MenuAction } from '../../src-shared/bridge.ts';
import type { SelectionInput } from '../../src-shared/selection.ts';
import type { AlbumView, TrackView } from '../../src-shared/views.ts';
import type { Icon } from '../primitives/icon.ts';
import type { AppState } from '../state/app.svelte.ts';
import { counted } from '../text/numbers.ts';
import { baseName } from '../text/paths.ts';

/** What an action is done to. */
export interface Subject {
  kind: 'tracks' | 'albums' | 'folder' | 'library';
  selection: SelectionInput;
  /** For use in a sentence: “Blue Train”, 3 albums, your library. */
  name: string;
  /** Set when the subject is exactly one track, or exactly one album. */
  track?: TrackView;
  album?: AlbumView;
}

/** Menus show the groups in this order, with a line between them. */
export const ACTION_GROUPS = ['listen', 'level', 'open', 'organise', 'advanced'] as const;

/** Something to do to a subject. One list of these feeds the menus, the selection bar and the shortcuts. */
export interface Action {
  label: string;
  icon: Icon;
  group: (typeof ACTION_GROUPS)[number];
  /** Also a button in the selection bar. */
  inToolbar?: boolean;
  /** Also the round button on a cover, in a track's row and on an album's page. The first that applies is used. */
  onArtwork?: boolean;
  /** The entry of the application menu, and so the shortcut, that runs it on the current subject. */
  menuAction?: MenuAction;
  /** Always, if left out. */
  appliesTo?(subject: Subject, app: AppState): boolean;
  /** A rejection is shown to the user. */
  run(subject: Subject, app: AppState): unknown;
}

export const WHOLE_LIBRARY: Subject = { kind: 'library', selection: { query: {} }, name: 'your library' };

export const TO_LEVEL: Subject = { ...WHOLE_LIBRARY, selection: { query: { filter: 'toLevel' } } };

function tracksSubject(trackIds: number[]): Subject {
  return { kind: 'tracks', selection: { trackIds }, name: counted(trackIds.length, 'track') };
}

function albumsSubject(albumIds: number[]): Subject {
  return { kind: 'albums', selection: { albumIds }, name: counted(albumIds.length, 'album') };
}

export function trackSubject(track: TrackView): Subject {
  return { ...tracksSubject([track.id]), name: `“${track.title}”`, track };
}

export function albumSubject(album: AlbumView): Subject {
  return { ...albumsSubject([album.id]), name: `“${album.title}”`, album };
}

export function folderSubject(path: string): Subject {
  return { kind: 'folder', selection: { paths: [path] }, name: `“${baseName(path)}”` };
}

/** How a list turns its rows into subjects. */
export interface Subjects<Row> {
  one(row: Row): Subject;
  many(ids: number[]): Subject;
}

export const TRACK_SUBJECTS: Subjects<TrackView> = { one: trackSubject, many: tracksSubject };
export const ALBUM_SUBJECTS: Subjects<AlbumView> = { one: albumSubject, many: albumsSubject };
