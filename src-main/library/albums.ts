import { hash } from 'node:crypto';
import type { Settings } from '../../src-shared/settings.ts';
import { poolHistograms } from '../analysis/album.ts';
import { groupsIn, type PlacedGroup } from './album-groups.ts';
import { withoutDisc } from './disc-names.ts';
import { albumLevels, hasLevel, type AlbumBasis, type AlbumTags } from './levelling.ts';
import type { Library } from './library.ts';
import { missingMembers } from './missing-members.ts';
import { isWaiting, type Track } from './track.ts';

export interface Album extends Omit<PlacedGroup, 'absent'>, AlbumBasis {
  id: number;
  title: string | null;
  artist: string | null;
  year: number | null;
  /** It has `missing` members. */
  incomplete: boolean;
}

function commonest<Value>(values: (Value | null)[]): Value | null {
  if (values.every((value) => value === values[0])) return values[0] ?? null;
  const counts = new Map<Value, number>();
  for (const value of values) if (value !== null) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0] ?? null;
}

function artistOf(tracks: Track[]): string | null {
  const albumArtist = commonest(tracks.map((track) => track.albumArtist));
  if (albumArtist !== null) return albumArtist;
  const artists = tracks.map((track) => track.artist).filter((artist) => artist !== null);
  const main = commonest(artists);
  return main === null || artists.filter((artist) => artist === main).length * 2 > artists.length
    ? main
    : 'Various artists';
}

function titleOf(tracks: Track[]): string | null {
  const titles = tracks.map((track) => track.albumTitle);
  const title = commonest(titles);
  return title === null || titles.every((other) => other === title) ? title : withoutDisc(title);
}

function heldAlbumTags(tracks: Track[]): AlbumTags | null {
  const albumGain = commonest(tracks.map(({ stored }) => stored.albumGain));
  const holders = tracks.filter(({ stored }) => stored.albumGain === albumGain);
  return albumGain === null ? null : { albumGain, albumPeak: commonest(holders.map(({ stored }) => stored.albumPeak)) };
}

function completeAlbum(library: Library, group: PlacedGroup, missing: string[]): Album {
  const { key, tracks, homes } = group;
  const measured = tracks.filter(hasLevel).map((track) => track.audio);
  measured.sort((a, b) => a.id - b.id);
  const measurementIds = measured.map((audio) => audio.id);
  const members = hash(
    'sha1',
    measured.map(({ id, revision }) => (revision ? `${id}.${revision}` : id)).join(),
    'base64',
  );
  const known = library.albums.byKey(key);
  const pooled =
    known?.members === members
      ? known
      : library.albums.put(key, members, poolHistograms(library.measurements.histograms(measurementIds)));
  const isFolderOfSingles = key.startsWith('singles');
  return {
    key,
    tracks,
    singles: group.singles,
    manual: group.manual,
    id: pooled.id,
    levels: albumLevels(pooled, measured),
    hasGain: !group.singles && measured.length > 0,
    title: isFolderOfSingles ? null : titleOf(tracks),
    artist: artistOf(tracks),
    year: commonest(tracks.map((track) => track.year)),
    offsetDb: tracks.find((track) => track.albumOffsetDb !== 0)?.albumOffsetDb ?? 0,
    waiting: tracks.filter(isWaiting).length,
    missing,
    incomplete: missing.length > 0,
    held: missing.length > 0 ? heldAlbumTags(tracks) : null,
    homes,
  };
}

/** Every album that has a track in one of these homes, as `groupsIn` finds them, with its pooled levels. */
export async function* albumsIn(
  library: Library,
  homes: Iterable<string>,
  settings: Settings,
  without?: ReadonlySet<number>,
): AsyncGenerator<Album[]> {
  const unreadableFolders = library.unscanned.unreadableFolders();
  for await (const groups of groupsIn(library, homes, settings, without)) {
    yield library.sql.transaction(() =>
      groups.map((group) => completeAlbum(library, group, missingMembers(group, unreadableFolders, settings))),
    );
  }
}
