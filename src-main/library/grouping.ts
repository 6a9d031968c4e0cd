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

/** The key of each folder's album, or null where it has several. */
function onlyKeysOf(groups: AlbumGroup[]): Map<string, string | null> {
  const onlyKeys = new Map<string, string | null>();
  for (const { key, tracks } of groups) {
    for (const { home } of tracks) onlyKeys.set(home, !onlyKeys.has(home) || onlyKeys.get(home) === key ? key : null);
  }
  return onlyKeys;
}

/** With `albumBy: 'none'` the groups are those of `auto`, so that there is still something to browse by. */
export function groupTracks(tracks: Track[], settings: GroupingSettings): AlbumGroup[] {
  const singlesHomes = new Set(tracks.filter((track) => track.single).map((track) => track.home));
  const groups = new Map<string, AlbumGroup>();
  let last: AlbumGroup | undefined;
  const place = (track: Track, keyToJoin?: string | null): void => {
    const manual = track.manualGroup !== null;
    const singles = !manual && singlesHomes.has(track.home);
    const key = keyToJoin ?? keyOf(track, singles, settings);
    // An album's tracks mostly come together, and to compare two keys is quicker than to look one up.
    if (last?.key !== key) last = groups.get(key);
    if (!last) groups.set(key, (last = { key, singles: singles || settings.albumBy === 'none', manual, tracks: [] }));
    last.tracks.push(track);
  };
  // A file whose album could not be read is shown with its folder's album, if there is only one.
  const isStray = (track: Track): boolean => track.error !== null && !track.titleKey && track.manualGroup === null;
  for (const track of tracks) if (!isStray(track)) place(track);
  const strays = tracks.filter(isStray);
  const onlyKeys = onlyKeysOf(strays.length > 0 ? [...groups.values()] : []);
  for (const track of strays) place(track, onlyKeys.get(track.home));
  return [...groups.values()];
}
