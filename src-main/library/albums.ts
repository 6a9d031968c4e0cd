import { hash } from 'node:crypto';
import type { Settings } from '../../src-shared/settings.ts';
import { poolHistograms } from '../analysis/album.ts';
import { batchesOf, pacer } from '../base/pacing.ts';
import { groupTracks, type AlbumGroup } from './grouping.ts';
import { albumLevels, type AlbumBasis } from './levelling.ts';
import type { Library } from './library.ts';
import type { Track } from './track.ts';

export interface Album extends AlbumGroup, AlbumBasis {
  id: number;
  title: string | null;
  artist: string | null;
  year: number | null;
  /** A file that is or may be part of it could not be measured. */
  incomplete: boolean;
}

/** Tracks are read this many at a time, which takes a few milliseconds. */
const BATCH_TRACKS = 500;
const BATCH_HOMES = 100;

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

function completeAlbum(library: Library, group: AlbumGroup, doubtfulHomes: Set<string>): Album {
  const { key, tracks } = group;
  const measured = tracks.map((track) => track.audio).filter((audio) => audio !== null);
  const measurementIds = measured.map((audio) => audio.id).sort((a, b) => a - b);
  const members = hash('sha1', measurementIds.join(), 'base64');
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
    title: isFolderOfSingles ? null : commonest(tracks.map((track) => track.albumTitle)),
    artist: artistOf(tracks),
    year: commonest(tracks.map((track) => track.year)),
    offsetDb: tracks.find((track) => track.albumOffsetDb !== 0)?.albumOffsetDb ?? 0,
    incomplete: measured.length < tracks.length || tracks.some((track) => doubtfulHomes.has(track.home)),
  };
}

/** Tracks that may share an album with these although they lie in other folders. */
export function distantMates(library: Library, trackIds: number[], settings: Pick<Settings, 'albumBy'>): number[] {
  const grouped = library.choices.anyGroups() ? library.choices.idsGroupedWith(trackIds) : [];
  return settings.albumBy === 'tags' ? [...grouped, ...library.tracks.idsWithTitlesOf(trackIds)] : grouped;
}

/** The tracks of these folders, in lists of a batch or more that never split a folder. */
function* idsByWholeHomes(library: Library, homes: Iterable<string>): Generator<number[]> {
  let lists: number[][] = [];
  let count = 0;
  for (const batch of batchesOf(homes, BATCH_HOMES)) {
    for (const ids of library.tracks.idsInHomes(batch)) {
      lists.push(ids);
      count += ids.length;
      if (count < BATCH_TRACKS) continue;
      yield lists.flat();
      [lists, count] = [[], 0];
    }
  }
  yield lists.flat();
}

/**
 * Every album that has a track in one of these folders, whole, a few at a time and without blocking the thread.
 * `without` holds tracks that are to count as absent.
 */
export async function* albumsIn(
  library: Library,
  homes: Iterable<string>,
  settings: Settings,
  without: ReadonlySet<number> = new Set(),
): AsyncGenerator<Album[]> {
  const pace = pacer();
  const doneKeys = new Set<string>();

  async function* complete(near: Track[]): AsyncGenerator<Album[]> {
    const nearIds = new Set(near.map((track) => track.id));
    const farIds = new Set(distantMates(library, [...nearIds], settings).filter((id) => !nearIds.has(id)));
    const tracks = [...near, ...library.tracks.byIds([...farIds])].filter((track) => !without.has(track.id));
    const groups = groupTracks(tracks, settings).filter(
      (group) => !doneKeys.has(group.key) && group.tracks.some((track) => nearIds.has(track.id)),
    );
    const unreadable = library.tracks.unreadableIn([...new Set(tracks.map((track) => track.home))]);
    const doubtfulHomes = new Set(unreadable.flatMap(({ id, home }) => (without.has(id) ? [] : home)));
    for (const some of batchesOf(groups, 20)) {
      for (const group of some) doneKeys.add(group.key);
      yield library.sql.transaction(() => some.map((group) => completeAlbum(library, group, doubtfulHomes)));
      await pace();
    }
  }

  for (const ids of idsByWholeHomes(library, homes)) {
    const near: Track[] = [];
    for (const batch of batchesOf(ids, BATCH_TRACKS)) {
      near.push(...library.tracks.inOrder(batch));
      await pace();
    }
    yield* complete(near);
  }
}
