import { basename, dirname } from 'node:path';
import type { Settings } from '../../src-shared/settings.ts';
import type { Track } from './track.ts';

export type GroupingSettings = Pick<Settings, 'albumBy' | 'perDisc'>;

/** `CD1`, `Disc 2 - Live`, `disk_03`, `(Disc One)`; not `Disco`, `CD Singles` or `CD 1999`. */
const DISC_FOLDER = /^[([]?(?:cd|dis[ck])[\s._#-]*(?:\d{1,3}|one|two|three|four|five|six)(?![\p{L}\d])/iu;

export function isDiscFolder(folder: string): boolean {
  return DISC_FOLDER.test(basename(folder));
}

/** The folder of a file's album: its own, or the parent of a disc folder. */
export function homeOf(path: string): string {
  const folder = dirname(path);
  return isDiscFolder(folder) ? dirname(folder) : folder;
}

/** The same for names that differ only in case, spacing or Unicode form. Empty for no name. */
export function titleKeyOf(title: string | null): string {
  return (title ?? '').normalize('NFKC').toUpperCase().toLowerCase().replace(/\s+/g, '');
}

function discOf(track: Track): string {
  const folder = dirname(track.path);
  return folder === track.home ? String(track.discNumber ?? 1) : basename(folder);
}

export interface AlbumGroup {
  key: string;
  /** Shown together, but with no album gain. */
  singles: boolean;
  manual: boolean;
  tracks: Track[];
}

function keyOf(track: Track, singles: boolean, { albumBy, perDisc }: GroupingSettings): string {
  if (track.manualGroup !== null) return `manual\0${track.manualGroup}`;
  if (singles) return `singles\0${track.home}`;
  const disc = perDisc ? discOf(track) : '';
  if (albumBy === 'folder') return `folder\0${track.home}\0${disc}`;
  if (albumBy === 'tags' && track.titleKey) return `tags\0${titleKeyOf(track.albumArtist)}\0${track.titleKey}\0${disc}`;
  return `auto\0${track.home}\0${track.titleKey}\0${disc}`;
}

/** With `albumBy: 'none'` the groups are those of `auto`, so that there is still something to browse by. */
export function groupTracks(tracks: Track[], settings: GroupingSettings): AlbumGroup[] {
  const singlesHomes = new Set(tracks.filter((track) => track.single).map((track) => track.home));
  const groups = new Map<string, AlbumGroup>();
  /** The key of a folder's album, or null where it has several. */
  const onlyKeys = new Map<string, string | null>();
  const place = (track: Track, keyToJoin?: string | null): string => {
    const manual = track.manualGroup !== null;
    const singles = !manual && singlesHomes.has(track.home);
    const key = keyToJoin ?? keyOf(track, singles, settings);
    const group = groups.get(key);
    if (group) group.tracks.push(track);
    else groups.set(key, { key, singles: singles || settings.albumBy === 'none', manual, tracks: [track] });
    return key;
  };
  // A file whose album could not be read is shown with its folder's album, if there is only one.
  const isStray = (track: Track): boolean => track.error !== null && !track.titleKey && track.manualGroup === null;
  for (const track of tracks.filter((track) => !isStray(track))) {
    const key = place(track);
    onlyKeys.set(track.home, !onlyKeys.has(track.home) || onlyKeys.get(track.home) === key ? key : null);
  }
  for (const track of tracks.filter(isStray)) place(track, onlyKeys.get(track.home));
  return [...groups.values()];
}
