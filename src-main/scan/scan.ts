import { availableParallelism } from 'node:os';
import { cancellation } from '../../src-shared/problem.ts';
import type { Settings } from '../../src-shared/settings.ts';
import { batchesOf, pacer } from '../base/pacing.ts';
import { isWithin } from '../base/paths.ts';
import { distantMates } from '../library/albums.ts';
import { titleKeyOf } from '../library/grouping.ts';
import { homesOf } from '../library/levelled-tracks.ts';
import type { Library } from '../library/library.ts';
import type { PathFailure } from '../library/report.ts';
import type { Job } from '../pool/job.ts';
import type { WorkerPool } from '../pool/worker-pool.ts';
import { FileIndexer, type PendingFile } from './file-indexer.ts';
import { IndexWriter } from './index-writer.ts';
import { scanOrder } from './order.ts';
import { survey, type Survey } from './survey.ts';
import { folderFinder } from './targets.ts';
import type * as Tasks from './tasks.ts';
import type * as Walk from './walk.ts';

export interface ScanRequest {
  /** Real paths of files and folders. */
  named: string[];
  settings: Settings;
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

class Scan {
  readonly #outcome: ScanOutcome;
  readonly #writer: IndexWriter;
  readonly #indexer: FileIndexer;
  readonly #services: ScanServices;
  readonly #library: Library;
  readonly #job: Job;
  readonly #settings: Settings;
  readonly #folderOf: ReturnType<typeof folderFinder>;
  readonly #pace = pacer();

  constructor(services: ScanServices, job: Job, settings: Settings) {
    const { library, pool, libraryChanged } = services;
    this.#services = services;
    this.#library = library;
    this.#job = job;
    this.#settings = settings;
    this.#folderOf = folderFinder(library);
    this.#writer = new IndexWriter(library, libraryChanged);
    const tasks = pool.client<typeof Tasks>('scan');
    this.#indexer = new FileIndexer({ library, writer: this.#writer, tasks, job, ffmpeg: settings.ffmpeg });
    const { newMeasurementIds } = this.#writer;
    this.#outcome = {
      trackIds: new Set(),
      homes: new Set(),
      newMeasurementIds,
      without: new Set(),
      failures: [],
      folders: [],
    };
  }

  async run({ named, onWalked }: ScanRequest): Promise<ScanOutcome> {
    try {
      const found = await this.#survey(named, 'all');
      this.#outcome.folders = found.folders;
      await onWalked?.(found.folders);
      this.#outcome.failures = found.failures;
      this.#outcome.trackIds = found.unchangedIds;
      this.#outcome.homes = found.homes;
      for (const ids of batchesOf(await this.#index(found.pending, () => true), IDS_AT_ONCE)) {
        for (const id of ids) this.#outcome.trackIds.add(id);
        for (const home of this.#library.tracks.homesOf(ids)) this.#outcome.homes.add(home);
        await this.#pace();
      }
      if (this.#settings.albumBy !== 'none') await this.#completeAlbums(new Set(found.folders));
      return this.#outcome;
    } finally {
      for (const ids of batchesOf(this.#writer.trackIds, IDS_AT_ONCE)) {
        this.#library.choices.followMoves(ids);
        await this.#pace();
      }
      this.#services.libraryChanged();
    }
  }

  /** An album's gain comes from all its tracks, so those that lie beside the named ones are measured too. */
  async #completeAlbums(walked: Set<string>): Promise<void> {
    const { tracks } = this.#library;
    const batches = [...batchesOf(this.#outcome.trackIds, IDS_AT_ONCE)];
    const mates: number[][] = [];
    for (const ids of batches) {
      mates.push(distantMates(this.#library, ids, this.#settings));
      await this.#pace();
    }
    const homes = this.#outcome.homes.union(
      await homesOf(
        this.#library,
        mates.values().flatMap((ids) => ids),
      ),
    );
    const { pending } = await this.#survey([...homes.difference(walked)], 'album');
    if (pending.length === 0) return;
    const titleKeys = new Set(batches.flatMap((ids) => tracks.titleKeysOf(ids)));
    await this.#index(pending, (file, { tags }) => {
      const titleKey = titleKeyOf(tags.albumTitle);
      return !file.isNew || this.#settings.albumBy === 'folder' || titleKey === '' || titleKeys.has(titleKey);
    });
  }

  async #survey(paths: string[], depth: Walk.WalkRequest['depth']): Promise<Survey> {
    const targets: Walk.WalkTarget[] = [];
    const offline: Walk.WalkResult['failures'] = [];
    for (const path of paths) {
      const folder = await this.#folderOf(path);
      const error = `The folder ${folder?.path} is out of reach or empty. If it is on a drive, connect that and try again.`;
      if (folder?.offline) offline.push({ path, error, missing: false });
      else targets.push({ path, folderId: folder?.id ?? null });
    }
    const { automatic } = this.#job.activity;
    const found = await survey(this.#library, this.#services.pool.client<typeof Walk>('walk'), this.#job, {
      targets,
      depth,
      exclude: this.#settings.exclude,
      shouldRetry: (id) => !automatic && !this.#outcome.trackIds.has(id),
    });
    if (this.#job.signal.aborted) throw cancellation();
    await this.#forget(found);
    return { ...found, failures: found.failures.concat(offline) };
  }

  /** Drops the rows of files that are gone. Those in a folder that could not be read may well be there still. */
  async #forget({ unseenIds, failures }: Survey): Promise<void> {
    const unreadable = failures.filter((failure) => !failure.missing);
    const excludesMore = String(this.#settings.exclude) !== String(this.#library.settings.get().exclude);
    const unseen = unseenIds.filter((id) => !this.#outcome.trackIds.has(id));
    if (excludesMore) return unseen.forEach((id) => this.#outcome.without.add(id));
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
    if (this.#job.signal.aborted) throw cancellation();
    return this.#writer.trackIds.slice(first);
  }
}

/** Brings the index into line with the disk. A cancelled scan keeps every file that it has finished. */
export function scan(services: ScanServices, job: Job, request: ScanRequest): Promise<ScanOutcome> {
  services.pool.growTo(jobsOf(request.settings));
  return new Scan(services, job, request.settings).run(request);
}
