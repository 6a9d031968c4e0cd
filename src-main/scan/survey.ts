import { pacer } from '../base/pacing.ts';
import type { Library } from '../library/library.ts';
import type { Job } from '../pool/job.ts';
import type { TaskClient } from '../pool/worker-pool.ts';
import type { PendingFile } from './pending-file.ts';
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
  /** Whether to read a track again that failed before, or whose stamp proves nothing. */
  isThorough: boolean;
  /** Has every file decoded again. */
  remeasure: boolean;
  /** Whether this scan has the file in hand already. */
  isDone(file: { id?: number; path?: string }): boolean;
  /** Gets the new and changed files while the walk goes on. */
  onUnlisted(files: PendingFile[]): void;
}

const IN_CLOUD = 'It seems to be kept in the cloud. Rescan its folder, or level it, to download and measure it.';

/** Only its change time has moved, as after a new owner or a restore. Its figures are shown until it has been read. */
function mayHaveSameBytes(stamp: string, indexedStamp: string | undefined): boolean {
  return indexedStamp?.startsWith(stamp.slice(0, stamp.lastIndexOf(':') + 1)) ?? false;
}

function indexedUnder(library: Library, { path, folderId }: Walk.WalkTarget, roots: Set<string>): number[] {
  // A whole folder also answers for the files elsewhere that it reached through links.
  return folderId !== null && roots.has(path) ? library.tracks.idsInFolder(folderId) : library.tracks.idsWithin(path);
}

/** Walks in a worker and compares on this thread as the batches come in. It opens no file. */
export async function survey(
  library: Library,
  walker: TaskClient<typeof Walk>,
  job: Job,
  { targets, depth, exclude, isThorough, remeasure, isDone, onUnlisted }: SurveyRequest,
): Promise<Survey> {
  const pace = pacer();
  const unchangedIds = new Set<number>();
  const homes = new Set<string>();
  const changedIds = new Set<number>();
  const pending: PendingFile[] = [];
  const inCloud: Pick<Walk.WalkFailure, 'path' | 'folderId' | 'error'>[] = [];

  function compare({ folderId, paths, stamps, ...doubts }: Walk.FoundFiles): void {
    const known = new Map(library.tracks.known(paths).map((row) => [row[0], row]));
    const [untrusted, open] = [new Set(doubts.untrusted), new Set(doubts.open)];
    // Only a scan that the user asked for may download a file.
    const placeholders = new Set(job.activity.automatic ? doubts.placeholders : []);
    const unchanged: number[] = [];
    const outsiders: number[] = [];
    const first = pending.length;
    paths.forEach((path, index) => {
      const stamp = stamps[index] ?? '';
      const [, id, indexedStamp, knownFolder, need] = known.get(index) ?? [];
      const isDoubtful = remeasure || (isThorough && (need === 'retry' || untrusted.has(index)));
      const needsTags = need === 'tags' || open.has(index);
      let state: PendingFile['state'] | undefined;
      if (indexedStamp !== stamp) state = mayHaveSameBytes(stamp, indexedStamp) ? 'doubtful' : 'unlisted';
      else if (isDoubtful || needsTags) state = isDoubtful || untrusted.has(index) ? 'doubtful' : 'same';
      if (need === 'audio' && state !== 'unlisted') state = 'waiting';

      if (state === undefined || isDone({ id, path })) {
        if (id !== undefined) unchanged.push(id);
      } else if (placeholders.has(index)) {
        // One that was measured keeps its figures. Any other fails unread, so that its album knows of it.
        const isUnmeasured = state === 'unlisted' || state === 'waiting';
        if (isUnmeasured && library.tracks.byPath(path)?.error !== IN_CLOUD)
          inCloud.push({ path, folderId, error: IN_CLOUD });
        else if (id !== undefined) unchanged.push(id);
      } else if (id !== undefined || remeasure || !library.tracks.wasPassedOver(path, stamp)) {
        if (id !== undefined) changedIds.add(id);
        pending.push({ path, stamp, size: parseInt(stamp), folderId, id, indexedStamp, state, remeasure });
      }
      if (id !== undefined && knownFolder === null) outsiders.push(id);
    });
    for (const id of unchanged) unchangedIds.add(id);
    for (const home of library.tracks.homesOf(unchanged)) homes.add(home);
    if (folderId !== null && outsiders.length > 0) library.tracks.moveToFolder(outsiders, folderId);
    job.found(paths.length);
    onUnlisted(pending.slice(first).filter(({ state }) => state === 'unlisted'));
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
  const result: Walk.WalkResult = { failures: [], leftOut: [], folders: [] };
  try {
    if (targets.length > 0)
      Object.assign(result, await walker('walk', { targets, depth, exclude }, { signal: job.signal, onProgress }));
  } finally {
    await compared;
  }

  // A track that cannot even be looked at gets a row like any other that fails, so that its album knows of it.
  const { track: unreachable = [], rest = [] } = Object.groupBy(result.failures, ({ kind }) =>
    kind === 'track' ? kind : 'rest',
  );
  const unread = new Map([...unreachable, ...inCloud].map((failure) => [failure.path, failure]));
  for (const { path, folderId, error } of unread.values()) {
    const id = library.tracks.stampAt(path)?.id;
    if (isDone({ id, path })) continue;
    if (id !== undefined) changedIds.add(id);
    pending.push({ path, stamp: '', size: 0, folderId, id, state: 'unlisted', remeasure, error });
  }
  const unseenIds = indexedIds.flatMap((ids) => ids.filter((id) => !unchangedIds.has(id) && !changedIds.has(id)));
  return { ...result, failures: rest, unchangedIds, homes, pending, unseenIds };
}
