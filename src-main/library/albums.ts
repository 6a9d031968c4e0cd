import { hash } from 'node:crypto';
import type { Settings } from '../../src-shared/settings.ts';
import { poolHistograms } from '../analysis/album.ts';
import { batchesOf, pacer } from '../base/pacing.ts';
import { withoutDisc } from './disc-names.ts';
import { groupTracks, type AlbumGroup } from './grouping.ts';
import { albumLevels, hasLevel, type AlbumBasis, type AlbumTags } from './levelling.ts';
import type { Library } from './library.ts';
import { missingMembers } from './missing-members.ts';
import { relatedHomes } from './related-homes.ts';
import type { Track } from './track.ts';

export interface Album extends Omit<AlbumGroup, 'absent'>, AlbumBasis {
  id: number;
  title: string | null;
  artist: string | null;
  year: number | null;
  /** It has `missing` members. */
  incomplete: boolean;
  /** The homes whose tracks decide what it holds: its own, and those with other tracks of its title. */
  homes: string[];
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

function completeAlbum(library: Library, group: AlbumGroup, missing: string[], homes: string[]): Album {
  const { key, tracks } = group;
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
    missing,
    incomplete: missing.length > 0,
    held: missing.length > 0 ? heldAlbumTags(tracks) : null,
    homes,
  };
}

/** Beyond this many, the folders of one title are no set of discs, but a title such as "Unknown Album". */
const MOST_RIVAL_HOMES = 16;

/** A rival edition, or a part that is offline, decides what an album holds although it is no part of it. */
function decidingHomes(groups: AlbumGroup[]): (group: AlbumGroup) => string[] {
  const homesOf = (some: AlbumGroup[]): Set<string> =>
    new Set(some.flatMap(({ tracks }) => tracks.map(({ home }) => home)));
  const kinOf = ({ key, manual, tracks }: AlbumGroup): string =>
    manual ? key.replace('\0offline', '') : tracks[0]!.titleKey || tracks[0]!.home;
  const byKin = Map.groupBy(groups, kinOf);
  return (group) => {
    const kin = byKin.get(kinOf(group))!;
    return [...homesOf(kin.length > MOST_RIVAL_HOMES ? [group] : kin)];
  };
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

  const offlineFolders = library.folders.offlineIds();
  const unreadableFolders = library.unscanned.unreadableFolders();

  async function* complete(near: Track[]): AsyncGenerator<Album[]> {
    const nearHomes = new Set(near.map((track) => track.home));
    const far = await read(library.tracks.idsInHomes(relatedHomes(library, [...nearHomes], settings)).flat());
    const tracks = near.concat(far).filter((track) => !without.has(track.id));
    const all = groupTracks(tracks, settings, offlineFolders);
    const groups = all.filter(
      (group) => !doneKeys.has(group.key) && group.tracks.some(({ home }) => nearHomes.has(home)),
    );
    const homesOf = decidingHomes(all);
    for (const some of batchesOf(groups, 20)) {
      for (const group of some) doneKeys.add(group.key);
      yield library.sql.transaction(() =>
        some.map((group) =>
          completeAlbum(library, group, missingMembers(group, unreadableFolders, settings), homesOf(group)),
        ),
      );
      await pace();
    }
  }

  async function read(ids: number[]): Promise<Track[]> {
    const tracks: Track[] = [];
    for (const batch of batchesOf(ids, BATCH_TRACKS)) {
      tracks.push(...library.tracks.inOrder(batch));
      await pace();
    }
    return tracks;
  }

  for (const ids of idsByWholeHomes(library, homes)) yield* complete(await read(ids));
}
