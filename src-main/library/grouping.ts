import { basename, dirname, parse } from 'node:path';
import type { SettingsInvalidating } from '../../src-shared/setting-values.ts';
import { nameKeyOf } from './disc-names.ts';
import { joinDiscSets } from './disc-sets.ts';
import { albumsOfStray, isStray } from './strays.ts';
import type { Track } from './track.ts';

export type GroupingSettings = SettingsInvalidating<'grouping'>;

export interface AlbumGroup {
  /** Gives the album its lasting id. */
  key: string;
  /** Shown together, but with no album gain. */
  singles: boolean;
  manual: boolean;
  tracks: Track[];
  /** Files and folders that may be part of it, are not among its tracks, and cannot be read. */
  absent: string[];
}

function groupOf(key: string, tracks: Track[], singles = false): AlbumGroup {
  return { key, singles, manual: key.startsWith('manual'), tracks, absent: [] };
}

/** The same for the folders `Title CD1` and `Title CD2`. */
function placeOf(track: Track): string {
  return track.discStem ?? track.home;
}

function discLabelOf(track: Track): string {
  const folder = dirname(track.path);
  return folder === placeOf(track) ? String(track.disc ?? 1) : basename(folder);
}

/** Splits a group whose tracks give different values. A track that gives none splits nothing. */
function splitBy(group: AlbumGroup, field: 'albumArtist' | 'releaseId'): AlbumGroup[] {
  const { key, tracks } = group;
  if (tracks.every((track) => track[field] === tracks[0]![field])) return [group];
  const values = new Set(tracks.map((track) => nameKeyOf(track[field])).filter(Boolean));
  if (values.size < 2) return [group];
  const valueOf = (track: Track): string =>
    nameKeyOf(track[field]) || (values.has(nameKeyOf(track.artist)) ? nameKeyOf(track.artist) : '');
  return [...Map.groupBy(tracks, valueOf)].map(([value, own]) => groupOf(`${key}\0${value}`, own));
}

const GUEST = /[\s([]+(?:feat|ft|featuring)\b.*$/i;

function haveSeveralArtists(tracks: Track[]): boolean {
  const names = tracks.map(({ albumArtist, artist }) => nameKeyOf(albumArtist ?? artist?.replace(GUEST, '') ?? null));
  return new Set(names.filter(Boolean)).size > 1;
}

function keyOf(track: Track, singlesHomes: Set<string>, { albumBy, perDisc }: GroupingSettings): string {
  if (track.manualGroup !== null) return `manual\0${track.manualGroup}`;
  if (singlesHomes.has(track.home)) return `singles\0${track.home}`;
  const disc = perDisc ? discLabelOf(track) : '';
  if (albumBy === 'folder') return `folder\0${placeOf(track)}\0${disc}`;
  if (albumBy === 'tags' && track.titleKey) return `tags\0${nameKeyOf(track.albumArtist)}\0${track.titleKey}\0${disc}`;
  return `auto\0${placeOf(track)}\0${track.titleKey}\0${disc}`;
}

function byKeys(tracks: Track[], keyFor: (track: Track) => string): AlbumGroup[] {
  return [...Map.groupBy(tracks, keyFor)].map(([key, own]) => groupOf(key, own, key.startsWith('singles')));
}

/** Takes apart what only shares a folder and a title, and joins the discs that lie in neighbouring folders. */
function refine(groups: AlbumGroup[], { perDisc }: GroupingSettings): AlbumGroup[] {
  const refined: AlbumGroup[] = [];
  const titled: AlbumGroup[] = [];
  const editionsOf = (group: AlbumGroup): AlbumGroup[] =>
    splitBy(group, 'albumArtist').flatMap((part) => splitBy(part, 'releaseId'));
  for (const group of groups) {
    if (group.key.startsWith('tags')) refined.push(...editionsOf(group));
    else if (!group.key.startsWith('auto')) refined.push(group);
    else if (group.tracks[0]!.titleKey !== '') (perDisc ? refined : titled).push(...editionsOf(group));
    else if (!haveSeveralArtists(group.tracks)) refined.push(...editionsOf(group));
    else refined.push(groupOf(`singles\0${group.key}`, group.tracks, true));
  }
  const byTitle = Map.groupBy(titled, ({ tracks }) => tracks[0]!.titleKey);
  return refined.concat([...byTitle.values()].flatMap(joinDiscSets));
}

/** A stray is listed with its album if there is just one that it may belong to. Otherwise each of them misses it. */
function placeStrays(strays: Track[], groups: AlbumGroup[], keyFor: (track: Track) => string): AlbumGroup[] {
  const byHome = Map.groupBy(strays, (stray) => stray.home);
  const unplaced: Track[] = [];
  for (const [home, own] of byHome) {
    const near = groups.filter(({ tracks }) => tracks.some((track) => track.home === home));
    const choices = own.map((stray) => ({ stray, albums: albumsOfStray(stray, near) }));
    for (const { stray, albums } of choices) {
      if (albums.length === 1) albums[0]!.tracks.push(stray);
      else {
        for (const album of albums) album.absent.push(stray.path);
        unplaced.push(stray);
      }
    }
  }
  return byKeys(unplaced, (stray) => `unread\0${keyFor(stray)}`);
}

function positionOf(track: Track): string {
  return `${track.disc ?? 1}:${track.trackNumber ?? nameKeyOf(parse(track.path).name)}`;
}

/**
 * Tracks in a library folder that is out of reach do not count in an album that has others within reach: they may have
 * been deleted. The album misses them, unless they repeat its own tracks, as a copy or another edition does.
 */
function withoutOffline(group: AlbumGroup, offlineFolders: ReadonlySet<number | null>): AlbumGroup[] {
  const { away, here } = Object.groupBy(group.tracks, ({ folderId }) =>
    offlineFolders.has(folderId) ? 'away' : 'here',
  );
  if (!away || !here) return [group];
  // Albums that the user merged each have a track 1, so there only the same audio is a repeat.
  const identityOf = (track: Track): unknown => (group.manual ? (track.audio?.id ?? track.path) : positionOf(track));
  const own = new Set(here.map(identityOf));
  const isCopy = away.some((track) => own.has(identityOf(track)));
  const absent = isCopy ? [] : new Set(away.map(({ path }) => dirname(path)));
  return [
    { ...group, tracks: here, absent: [...group.absent, ...absent] },
    { ...group, key: `${group.key}\0offline`, tracks: away, absent: [] },
  ];
}

/**
 * The tracks must hold all of each of their homes. With `albumBy: 'none'` the groups are those of `auto`, so that there
 * is still something to browse by.
 */
export function groupTracks(
  tracks: Track[],
  settings: GroupingSettings,
  offlineFolders: ReadonlySet<number | null>,
): AlbumGroup[] {
  const singlesHomes = new Set(tracks.filter((track) => track.single).map((track) => track.home));
  const keyFor = (track: Track): string => keyOf(track, singlesHomes, settings);
  const { strays = [], known = [] } = Object.groupBy(tracks, (track) => (isStray(track) ? 'strays' : 'known'));
  let groups = refine(byKeys(known, keyFor), settings);
  groups = groups.concat(placeStrays(strays, groups, keyFor));
  if (offlineFolders.size > 0) groups = groups.flatMap((group) => withoutOffline(group, offlineFolders));
  if (settings.albumBy === 'none') for (const group of groups) group.singles = true;
  return groups;
}
