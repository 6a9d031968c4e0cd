import { basename, dirname, join } from 'node:path';
import type { Settings } from '../../src-shared/settings.ts';
import { batchesOf, pacer } from '../base/pacing.ts';
import { discOf, isDiscFolder, titleKeyOf, volumeStemOf } from '../library/disc-names.ts';
import type { Library } from '../library/library.ts';
import type { Track } from '../library/track.ts';
import type { TrackTags } from '../metadata/track-tags.ts';
import type { TaskClient } from '../pool/worker-pool.ts';
import type * as Tasks from './tasks.ts';

/** Most single albums are tagged as disc 1, and a tagger's hook must not open a whole library for each new one. */
const MOST_NEIGHBOURS_TRIED_BLINDLY = 24;
const TELLING_PREFIX_LENGTH = 4;

export interface DiscSearch {
  library: Library;
  tasks: TaskClient<typeof Tasks>;
  settings: Settings;
  signal: AbortSignal;
  mayDownload: boolean;
  /** The folders that the scan has read already. */
  walked: ReadonlySet<string>;
}

/** The neighbours whose tags are worth a look, for a home with these tracks. */
function worthSampling(home: string, discs: Track[], neighbours: string[]): string[] {
  if (discs.every(({ disc, discTotal }) => disc === 1 && discTotal === 1)) return [];
  const hasOthers = discs.some(({ disc, discTotal }) => disc! > 1 || (discTotal ?? 1) > 1);
  if (hasOthers || neighbours.length <= MOST_NEIGHBOURS_TRIED_BLINDLY) return neighbours;
  const prefix = basename(home).slice(0, TELLING_PREFIX_LENGTH);
  return neighbours.filter((folder) => basename(folder).startsWith(prefix));
}

function isOtherDisc(folder: string, tags: TrackTags, discs: Track[]): boolean {
  const disc = discOf(join(folder, 'file'), tags);
  const titleKey = titleKeyOf(tags.albumTitle);
  return disc !== null && discs.some((own) => own.titleKey === titleKey && own.disc !== disc);
}

/** Folders that the index does not know, and that may hold other discs of the albums in these homes. */
export async function findOtherDiscs(homes: Iterable<string>, search: DiscSearch): Promise<Set<string>> {
  const { library, tasks, settings, signal, mayDownload, walked } = search;
  const found = new Set<string>();
  if (settings.perDisc) return found;

  const pace = pacer();
  const unknownByParent = new Map<string, string[]>();
  const samples = new Map<string, Awaited<ReturnType<typeof Tasks.sampleTags>>>();

  async function unknownIn(parent: string): Promise<string[]> {
    if (!unknownByParent.has(parent)) {
      const [inside = []] = walked.has(parent) ? [] : await tasks('subfolders', [parent], { signal });
      const folders = [parent, ...inside.filter((folder) => !isDiscFolder(folder))].filter((one) => !walked.has(one));
      const known = new Set(library.homes.among(folders));
      unknownByParent.set(
        parent,
        folders.filter((folder) => !known.has(folder)),
      );
    }
    return unknownByParent.get(parent)!;
  }

  async function lookAround(home: string, discs: Track[]): Promise<void> {
    const neighbours = [...(await unknownIn(dirname(home))), ...(await unknownIn(home))];
    const stem = volumeStemOf(home);
    for (const folder of stem === null ? [] : neighbours) if (volumeStemOf(folder) === stem) found.add(folder);

    const titleKeys = new Set(discs.map(({ titleKey }) => titleKey).filter(Boolean));
    if (settings.albumBy === 'folder' || titleKeys.size === 0) return;
    for (const folder of worthSampling(home, discs, neighbours)) {
      if (!samples.has(folder)) samples.set(folder, await tasks('sampleTags', { folder, mayDownload }, { signal }));
      const tags = samples.get(folder)!;
      if (tags === 'unreadable' || (tags && isOtherDisc(folder, tags, discs))) found.add(folder);
    }
  }

  const exposed = [...homes].filter((home) => !walked.has(dirname(home)));
  for (const some of batchesOf(exposed, 50)) {
    const tracks = library.tracks.inOrder(library.tracks.idsInHomes(some).flat()).filter(({ disc }) => disc !== null);
    for (const [home, discs] of Map.groupBy(tracks, (track) => track.home)) await lookAround(home, discs);
    await pace();
  }
  return found;
}
