import { availableParallelism } from 'node:os';
import { cancellation } from '../../src-shared/problem.ts';
import type { LeftOut } from '../../src-shared/report.ts';
import type { Settings } from '../../src-shared/settings.ts';
import { batchesOf, pacer } from '../base/pacing.ts';
import { isWithin } from '../base/paths.ts';
import { titleKeyOf } from '../library/disc-names.ts';
import type { Library } from '../library/library.ts';
import { relatedHomes } from '../library/related-homes.ts';
import type { PathFailure } from '../library/report.ts';
import type { Job } from '../pool/job.ts';
import type { TaskClient, WorkerPool } from '../pool/worker-pool.ts';
import { FileIndexer, type PendingFile } from './file-indexer.ts';
import { IndexWriter } from './index-writer.ts';
import { followMoves, noteTwins } from './moves.ts';
import { scanOrder } from './order.ts';
import { findOtherDiscs } from './other-discs.ts';
import { survey, type Survey } from './survey.ts';
import { folderFinder } from './targets.ts';
import type * as Tasks from './tasks.ts';
import type * as Walk from './walk.ts';

export interface ScanRequest {
  /** Real paths of files and folders. */
  named: string[];
  settings: Settings;
  /** Has the named files decoded again, whatever is stored. */
  remeasure?: boolean;
  /** Gets the outcome's `folders` before any file is measured. */
  onWalked?(folders: string[]): Promise<void> | undefined;
}

export interface ScanOutcome {
  /** The tracks under the named paths, measured or failed. */
  trackIds: Set<number>;
  homes: Set<string>;
  /** The audio that was decoded in this run. */
  newMeasurementIds: ReadonlySet<number>;
  /** Indexed tracks that this run's exclusions left out. */
  without: Set<number>;
  failures: PathFailure[];
  leftOut: LeftOut[];
  /** Every folder that was read under the named paths. */
  folders: string[];
}

export interface ScanServices {
  library: Library;
  pool: WorkerPool;
  /** Called after each change to the index. */
  libraryChanged(): void;
}

export function jobsOf(settings: Settings): number {
  return settings.jobs ?? availableParallelism();
}

const IDS_AT_ONCE = 1000;
const HOMES_AT_ONCE = 100;

class Scan {
  readonly #outcome: ScanOutcome;
  readonly #writer: IndexWriter;
  readonly #indexer: FileIndexer;
  readonly #services: ScanServices;
  readonly #library: Library;
  readonly #job: Job;
  readonly #settings: Settings;
  readonly #folderOf: ReturnType<typeof folderFinder>;
  readonly #tasks: TaskClient<typeof Tasks>;
  /** This run excludes other files than the library does, so it cannot tell what the library holds. */
  readonly #excludesOthers: boolean;
  readonly #pace = pacer();

  constructor(services: ScanServices, job: Job, settings: Settings) {
    const { library, pool, libraryChanged } = services;
    this.#services = services;
    this.#library = library;
    this.#job = job;
    this.#settings = settings;
    this.#folderOf = folderFinder(library);
    this.#writer = new IndexWriter(library, libraryChanged);
    this.#excludesOthers = String(settings.exclude) !== String(library.settings.get().exclude);
    const tasks = (this.#tasks = pool.client<typeof Tasks>('scan'));
    this.#indexer = new FileIndexer({ library, writer: this.#writer, tasks, job, ffmpeg: settings.ffmpeg });
    const { newMeasurementIds } = this.#writer;
    this.#outcome = {
      trackIds: new Set(),
      homes: new Set(),
      newMeasurementIds,
      without: new Set(),
      failures: [],
      leftOut: [],
      folders: [],
    };
  }

  async run({ named, remeasure = false, onWalked }: ScanRequest): Promise<ScanOutcome> {
    const outcome = this.#outcome;
    try {
      const found = await this.#survey(named, 'all', remeasure);
      const { folders, leftOut, homes, unchangedIds } = found;
      await onWalked?.(folders);
      Object.assign(outcome, { folders, leftOut, homes, trackIds: unchangedIds });
      for (const ids of batchesOf(await this.#index(found.pending, () => true), IDS_AT_ONCE)) {
        for (const id of ids) outcome.trackIds.add(id);
        for (const home of this.#library.tracks.homesOf(ids)) outcome.homes.add(home);
        await this.#pace();
      }
      outcome.failures = [...found.failures.map(({ path, error }) => ({ path, error })), ...this.#indexer.rejected];
      // A merge by the user tells which other folders belong to the album, so it has to follow the files first.
      await followMoves(this.#library, outcome.trackIds);
      if (this.#settings.albumBy !== 'none') await this.#completeAlbums(new Set(folders));
      return outcome;
    } finally {
      this.#services.libraryChanged();
    }
  }

  /** An album's gain comes from all its tracks, so those that lie beside the named ones are measured too. */
  async #completeAlbums(walked: Set<string>): Promise<void> {
    const [library, settings] = [this.#library, this.#settings];
    const search = { library, settings, walked, tasks: this.#tasks, signal: this.#job.signal };
    const homes = this.#outcome.homes.union(await findOtherDiscs(this.#outcome.homes, search));
    for (const some of batchesOf(this.#outcome.homes, HOMES_AT_ONCE)) {
      for (const home of relatedHomes(library, some, settings)) homes.add(home);
      await this.#pace();
    }
    const { pending, unchangedIds } = await this.#survey([...homes.difference(walked)], 'album', false);
    const batches = pending.length > 0 ? [...batchesOf(this.#outcome.trackIds, IDS_AT_ONCE)] : [];
    const titleKeys = new Set(batches.flatMap((ids) => library.tracks.titleKeysOf(ids)));
    const isMate = (file: PendingFile, { tags }: Tasks.Probe): boolean => {
      const titleKey = titleKeyOf(tags.albumTitle);
      return !file.isNew || settings.albumBy === 'folder' || titleKey === '' || titleKeys.has(titleKey);
    };
    const mates = unchangedIds.union(new Set(pending.length > 0 ? await this.#index(pending, isMate) : []));
    if (mates.size > 0) await followMoves(library, mates);
  }

  async #survey(paths: string[], depth: Walk.WalkRequest['depth'], remeasure: boolean): Promise<Survey> {
    const targets: Walk.WalkTarget[] = [];
    const offline: Walk.WalkResult['failures'] = [];
    for (const path of paths) {
      const folder = await this.#folderOf(path);
      const error = `The folder ${folder?.path} is out of reach or empty. If it is on a drive, connect that and try again. If it is gone for good, remove it from the library's folders.`;
      if (folder?.offline) offline.push({ path, error, missing: false, kind: 'other', folderId: folder.id });
      else targets.push({ path, folderId: folder?.id ?? null });
    }
    const found = await survey(this.#library, this.#services.pool.client<typeof Walk>('walk'), this.#job, {
      targets,
      depth,
      exclude: this.#settings.exclude,
      isThorough: !this.#job.activity.automatic,
      remeasure,
      doneIds: this.#outcome.trackIds,
    });
    if (this.#job.signal.aborted) throw cancellation();
    await this.#forget(found);
    this.#noteUnscanned(found, depth === 'all' && !this.#excludesOthers ? targets : null);
    return { ...found, failures: found.failures.concat(offline) };
  }

  /** `walked` is null unless the walk saw all that the library holds below its targets. */
  #noteUnscanned({ failures, leftOut, folders }: Survey, walked: Walk.WalkTarget[] | null): void {
    const { unscanned } = this.#library;
    const unreadable = failures.flatMap(({ path, error, kind, missing }) =>
      kind === 'folder' && !missing ? { path, reason: error } : [],
    );
    const gone = failures.flatMap(({ path, missing }) => (missing ? path : []));
    if (walked)
      unscanned.replace(
        walked.map(({ path }) => path),
        leftOut,
        unreadable,
      );
    else unscanned.noteUnreadable([...folders, ...gone], unreadable);
  }

  /** Drops the rows of files that are gone. Those in a folder that could not be read may well be there still. */
  async #forget({ unseenIds, failures }: Survey): Promise<void> {
    const unreadable = failures.filter((failure) => !failure.missing);
    const unseen = unseenIds.filter((id) => !this.#outcome.trackIds.has(id));
    if (this.#excludesOthers) return unseen.forEach((id) => this.#outcome.without.add(id));
    for (const ids of batchesOf(unseen, IDS_AT_ONCE / 4)) {
      const gone = this.#library.tracks
        .byIds(ids)
        .filter((track) => !unreadable.some(({ path }) => isWithin(track.path, path)));
      this.#library.tracks.remove(gone.map((track) => track.id));
      await this.#pace();
    }
  }

  async #index(files: PendingFile[], isWanted: (file: PendingFile, probe: Tasks.Probe) => boolean): Promise<number[]> {
    const first = this.#writer.trackIds.length;
    this.#job.begin(
      'measuring',
      files.length,
      files.reduce((sum, file) => sum + file.size, 0),
    );
    await this.#job
      .forEach(await scanOrder(files), jobsOf(this.#settings), async (file) =>
        this.#job.finishFile(await this.#indexer.index(file, (probe) => isWanted(file, probe))),
      )
      .finally(() => this.#writer.commit());
    const trackIds = this.#writer.trackIds.slice(first);
    await noteTwins(this.#library, trackIds);
    if (this.#job.signal.aborted) throw cancellation();
    return trackIds;
  }
}

/** Brings the index into line with the disk. A cancelled scan keeps every file that it has finished. */
export function scan(services: ScanServices, job: Job, request: ScanRequest): Promise<ScanOutcome> {
  services.pool.growTo(jobsOf(request.settings));
  return new Scan(services, job, request.settings).run(request);
}
