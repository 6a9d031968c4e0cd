import { pacer } from '../base/pacing.ts';
import type { Library } from '../library/library.ts';
import type { Job } from '../pool/job.ts';
import type { TaskClient } from '../pool/worker-pool.ts';
import type { PendingFile } from './file-indexer.ts';
import type * as Walk from './walk.ts';

/** How the disk compares with the index. */
export interface Survey extends Walk.WalkResult {
  unchangedIds: Set<number>;
  /** Those of the unchanged tracks. */
  homes: Set<string>;
  pending: PendingFile[];
  /** Indexed under the targets, but not found there. */
  unseenIds: number[];
}

export interface SurveyRequest extends Walk.WalkRequest {
  /** Tracks that failed before are tried again, unless this says no. */
  shouldRetry(trackId: number): boolean;
}

function indexedUnder(library: Library, { path, folderId }: Walk.WalkTarget, roots: Set<string>): number[] {
  // A whole folder also answers for the files elsewhere that it reached through links.
  return folderId !== null && roots.has(path) ? library.tracks.idsInFolder(folderId) : library.tracks.idsWithin(path);
}

/** Walks in a worker and compares on this thread as the batches come in. No file is opened. */
export async function survey(
  library: Library,
  walker: TaskClient<typeof Walk>,
  job: Job,
  { targets, depth, exclude, shouldRetry }: SurveyRequest,
): Promise<Survey> {
  const pace = pacer();
  const unchangedIds = new Set<number>();
  const homes = new Set<string>();
  const changedIds = new Set<number>();
  const pending: PendingFile[] = [];

  function compare({ folderId, paths, stamps }: Walk.FoundFiles): void {
    const known = new Map(library.tracks.known(paths).map((row) => [row[0], row]));
    const unchanged: number[] = [];
    const unlisted: number[] = [];
    paths.forEach((path, index) => {
      const stamp = stamps[index] ?? '';
      const [, id, knownStamp, knownFolder, failed] = known.get(index) ?? [];
      if (id !== undefined && knownStamp === stamp && !(failed && shouldRetry(id))) {
        unchanged.push(id);
        if (knownFolder === null) unlisted.push(id);
      } else if (id !== undefined || !library.tracks.wasPassedOver(path, stamp)) {
        if (id !== undefined) changedIds.add(id);
        pending.push({ path, stamp, size: parseInt(stamp), folderId, isNew: id === undefined });
      }
    });
    for (const id of unchanged) unchangedIds.add(id);
    for (const home of library.tracks.homesOf(unchanged)) homes.add(home);
    if (folderId !== null && unlisted.length > 0) library.tracks.moveToFolder(unlisted, folderId);
    job.found(paths.length);
  }

  // Only rows from before the walk can count as gone: another scan may add more meanwhile.
  const roots = new Set(library.folders.paths());
  const indexedIds: number[][] = [];
  let compared = (async () => {
    for (const target of targets) {
      indexedIds.push(depth === 'album' ? library.tracks.idsInHome(target.path) : indexedUnder(library, target, roots));
      await pace();
    }
  })();
  const onProgress = (found: unknown): void => {
    compared = compared.then(pace).then(() => compare(found as Walk.FoundFiles));
    compared.catch(() => undefined);
  };
  const result: Walk.WalkResult = { failures: [], folders: [] };
  try {
    if (targets.length > 0)
      Object.assign(result, await walker('walk', { targets, depth, exclude }, { signal: job.signal, onProgress }));
  } finally {
    await compared;
  }
  const unseenIds = indexedIds.flatMap((ids) => ids.filter((id) => !unchangedIds.has(id) && !changedIds.has(id)));
  return { ...result, unchangedIds, homes, pending, unseenIds };
}
