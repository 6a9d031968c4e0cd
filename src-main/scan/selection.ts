import { Problem } from '../../src-shared/problem.ts';
import type { Selection } from '../../src-shared/selection.ts';
import { UndecodedBitstream } from '../audio/bitstream/carriage.ts';
import { batchesOf, pacer } from '../base/pacing.ts';
import type { Catalogue } from '../library/catalogue/catalogue.ts';
import { isWaiting, type Track, type TrackAudio } from '../library/track.ts';
import type { BackgroundScans } from './background-scans.ts';
import type { ScanServices } from './scan-parts.ts';
import { resolvePaths } from './targets.ts';
import type { Wanted } from './wanted.ts';

export interface SelectionServices extends ScanServices {
  catalogue: Catalogue;
  background: Pick<BackgroundScans, 'listed'>;
  wanted: Wanted;
}

/** The indexed tracks that a selection names, without a look at the files. */
export async function selectedTrackIds(
  { library, catalogue }: SelectionServices,
  selection: Selection,
): Promise<number[]> {
  if ('trackIds' in selection) return selection.trackIds;
  if ('paths' in selection) {
    return (await resolvePaths(selection.paths)).flatMap(({ path }) => library.tracks.idsWithin(path));
  }
  const snapshot = await catalogue.exactSnapshot();
  if ('albumIds' in selection) return library.lists.trackIdsOf(selection.albumIds);
  return snapshot.trackIds({ ...selection.query, sort: 'album', descending: false });
}

/** The real paths of the files and folders that a selection names. With `joinLibrary`, the folders join the library. */
export async function selectedPaths(
  services: SelectionServices,
  selection: Selection,
  joinLibrary = false,
): Promise<string[]> {
  const { library } = services;
  if ('paths' in selection) {
    const named = await resolvePaths(selection.paths);
    for (const { path, isFolder } of named) if (joinLibrary && isFolder) library.folders.add(path);
    return named.map(({ path }) => path);
  }
  // "All of the library" must not mean the part of it that happens to be listed by now.
  if ('query' in selection) await services.background.listed();
  const pace = pacer();
  const paths: string[] = [];
  for (const ids of batchesOf(await selectedTrackIds(services, selection), 2000)) {
    paths.push(...library.tracks.pathsOf(ids));
    await pace();
  }
  return paths;
}

export function notListed(what: 'track' | 'album'): Problem {
  return new Problem('not-found', `That ${what} is no longer in the library.`);
}

export function indexedTrack({ library }: Pick<SelectionServices, 'library'>, id: number): Track {
  const [track] = library.tracks.byIds([id]);
  if (!track) throw notListed('track');
  return track;
}

interface Playable {
  path: string;
  audio: TrackAudio;
}

/** A track that is waiting is measured first. */
export async function playableTrack(services: SelectionServices, id: number): Promise<Playable> {
  if (isWaiting(indexedTrack(services, id))) await services.wanted.track(id);
  return measuredTrack(services, id);
}

export function measuredTrack(services: SelectionServices, id: number): Playable {
  const { path, audio, error, folderId } = indexedTrack(services, id);
  if (services.library.folders.all().some((folder) => folder.id === folderId && folder.offline)) {
    throw new Problem('not-found', `${path}: Its folder is offline. Connect the drive, rescan, and try again.`);
  }
  if (!audio) throw new Problem('failed', `${path}: ${error ?? 'The file could not be measured.'}`);
  if (audio.bitstream?.isDecoded === false)
    throw new Problem('refused', `${path}: ${new UndecodedBitstream(audio.bitstream.kind).message}`);
  return { path, audio };
}
