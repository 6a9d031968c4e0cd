import { batchesOf, pacer } from '../base/pacing.ts';
import { groupTracks, type AlbumGroup, type GroupingSettings } from './grouping.ts';
import type { Library } from './library.ts';
import { relatedHomes } from './related-homes.ts';
import type { Track } from './track.ts';

export interface PlacedGroup extends AlbumGroup {
  /** The homes whose tracks decide what it holds: its own, and those with other tracks of its title. */
  homes: string[];
}

/** Tracks are read this many at a time, which takes a few milliseconds. */
const BATCH_TRACKS = 500;
const BATCH_HOMES = 100;
const BATCH_GROUPS = 20;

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
 * The tracks of every album that has one in these homes, a few albums at a time and without blocking the thread.
 * `without` holds tracks that are to count as absent.
 */
export async function* groupsIn(
  library: Library,
  homes: Iterable<string>,
  settings: GroupingSettings,
  without: ReadonlySet<number> = new Set(),
): AsyncGenerator<PlacedGroup[]> {
  const pace = pacer();
  const doneKeys = new Set<string>();
  const offlineFolders = library.folders.offlineIds();

  async function read(ids: number[]): Promise<Track[]> {
    const tracks: Track[] = [];
    for (const batch of batchesOf(ids, BATCH_TRACKS)) {
      tracks.push(...library.tracks.inOrder(batch));
      await pace();
    }
    return tracks;
  }

  for (const ids of idsByWholeHomes(library, homes)) {
    const near = await read(ids);
    const nearHomes = new Set(near.map((track) => track.home));
    const far = await read(library.tracks.idsInHomes(relatedHomes(library, [...nearHomes], settings)).flat());
    const tracks = near.concat(far).filter((track) => !without.has(track.id));
    const all = groupTracks(tracks, settings, offlineFolders);
    const homesOf = decidingHomes(all);
    const groups = all.filter(
      ({ key, tracks }) => !doneKeys.has(key) && tracks.some(({ home }) => nearHomes.has(home)),
    );
    for (const some of batchesOf(groups, BATCH_GROUPS)) {
      for (const group of some) doneKeys.add(group.key);
      yield some.map((group) => ({ ...group, homes: homesOf(group) }));
      await pace();
    }
  }
}
