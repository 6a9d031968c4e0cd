import { cancellation } from '../../src-shared/problem.ts';
import { batchesOf, pacer } from '../base/pacing.ts';
import { isWithin } from '../base/paths.ts';
import { Lister } from './lister.ts';
import type { ScanParts } from './scan-parts.ts';
import { survey, type Survey, type SurveyRequest } from './survey.ts';
import { folderFinder } from './targets.ts';
import type * as Walk from './walk.ts';

const REMOVED_AT_ONCE = 250;

function outOfReach(folder: string): string {
  return (
    `The folder ${folder} is out of reach or empty. If it is on a drive, connect that and try again. ` +
    "If it is gone for good, remove it from the library's folders."
  );
}

/** Looks at the disk for one scan, and brings the index into line with all that needs no audio. */
export class Look {
  /** Indexed tracks that this run's exclusions left out. */
  readonly without = new Set<number>();
  readonly #parts: ScanParts;
  readonly #folderOf: ReturnType<typeof folderFinder>;
  /** This run excludes other files than the library does, so it cannot tell what the library holds. */
  readonly #excludesOthers: boolean;

  constructor(parts: ScanParts) {
    this.#parts = parts;
    this.#folderOf = folderFinder(parts.library);
    this.#excludesOthers = String(parts.settings.exclude) !== String(parts.library.settings.get().exclude);
  }

  async at(paths: string[], request: Pick<SurveyRequest, 'depth' | 'remeasure' | 'isDone'>): Promise<Survey> {
    const { library, pool, job, settings } = this.#parts;
    const targets: Walk.WalkTarget[] = [];
    const offline: Walk.WalkFailure[] = [];
    for (const path of paths) {
      const folder = await this.#folderOf(path);
      if (!folder?.offline) targets.push({ path, folderId: folder?.id ?? null });
      else offline.push({ path, error: outOfReach(folder.path), missing: false, kind: 'other', folderId: folder.id });
    }
    const lister = new Lister(this.#parts);
    const found = await survey(library, pool.client<typeof Walk>('walk'), job, {
      ...request,
      targets,
      exclude: settings.exclude,
      isThorough: !job.activity.automatic,
      onUnlisted: (files) => lister.add(files),
    }).finally(() => lister.done());
    if (job.signal.aborted) throw cancellation();
    await this.#forget(found, request.isDone);
    this.#noteUnscanned(found, request.depth === 'all' && !this.#excludesOthers ? targets : null);
    return { ...found, failures: found.failures.concat(offline) };
  }

  /** `walked` is null unless the walk saw all that the library holds below its targets. */
  #noteUnscanned({ failures, leftOut, folders }: Survey, walked: Walk.WalkTarget[] | null): void {
    const { unscanned } = this.#parts.library;
    const unreadable = failures
      .filter(({ kind, missing }) => kind === 'folder' && !missing)
      .map(({ path, error }) => ({ path, reason: error }));
    const gone = failures.filter(({ missing }) => missing).map(({ path }) => path);
    const paths = walked?.map(({ path }) => path);
    if (paths) unscanned.replace(paths, leftOut, unreadable);
    else unscanned.noteUnreadable([...folders, ...gone], unreadable);
  }

  /** Drops the rows of files that are gone. Those in a folder that could not be read may well be there still. */
  async #forget({ unseenIds, failures }: Survey, isDone: SurveyRequest['isDone']): Promise<void> {
    const { tracks } = this.#parts.library;
    const pace = pacer();
    const unreadable = failures.filter((failure) => !failure.missing);
    const unseen = unseenIds.filter((id) => !isDone({ id }));
    if (this.#excludesOthers) return unseen.forEach((id) => this.without.add(id));
    for (const ids of batchesOf(unseen, REMOVED_AT_ONCE)) {
      const gone = tracks.byIds(ids).filter((track) => !unreadable.some(({ path }) => isWithin(track.path, path)));
      tracks.remove(gone.map((track) => track.id));
      await pace();
    }
  }
}
