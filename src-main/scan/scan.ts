import { availableParallelism } from 'node:os';
import { cancellation } from '../../src-shared/problem.ts';
import type { LeftOut } from '../../src-shared/report.ts';
import type { Settings } from '../../src-shared/settings.ts';
import { batchesOf, pacer } from '../base/pacing.ts';
import { homeOf } from '../library/disc-names.ts';
import type { TrackSet } from '../library/levelled-tracks.ts';
import { relatedHomes } from '../library/related-homes.ts';
import type { PathFailure } from '../library/report.ts';
import type { Job } from '../pool/job.ts';
import { bundlesOf } from './bundles.ts';
import { FileIndexer } from './file-indexer.ts';
import { IndexWriter } from './index-writer.ts';
import { Look } from './look.ts';
import { followMoves, noteTwins } from './moves.ts';
import { scanOrder } from './order.ts';
import { findOtherDiscs } from './other-discs.ts';
import { parcelsOf, type Parcel } from './parcels.ts';
import type { PendingFile } from './pending-file.ts';
import type { ScanParts, ScanServices } from './scan-parts.ts';
import type * as Tasks from './tasks.ts';
import type { Urgency } from './turns.ts';

export type { ScanServices };

export interface ScanRequest {
  /** Real paths of files and folders. */
  named: string[];
  settings: Settings;
  /** `command` unless given. */
  urgency?: Urgency;
  /** Has the named files decoded again, whatever is stored. */
  remeasure?: boolean;
  /** Gets the outcome's `folders` once their files are listed, and before any is measured. */
  onListed?(folders: string[]): Promise<void> | undefined;
  /**
   * Gets the named tracks of an album as soon as all of it is measured, one call at a time. The worker that measured
   * its last file starts no other meanwhile. Albums that needed no measuring, that the user merged, or that come last
   * are in the outcome alone.
   */
  onWhole?(tracks: TrackSet, allNamedIds: ReadonlySet<number>): Promise<void>;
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

export function jobsOf(settings: Settings): number {
  return settings.jobs ?? availableParallelism();
}

const HOMES_AT_ONCE = 100;

/** Lists the named files and the rest of their albums by their tags, and then measures them album by album. */
class Scan {
  readonly #parts: ScanParts;
  readonly #request: ScanRequest;
  readonly #look: Look;
  readonly #writer: IndexWriter;
  readonly #indexer: FileIndexer;
  readonly #trackIds = new Set<number>();
  readonly #homes = new Set<string>();
  /** The named files that have no track yet. */
  readonly #unlistedPaths = new Set<string>();
  /** The folders that have been read. */
  readonly #walked = new Set<string>();
  #lastWhole: Promise<void> = Promise.resolve();

  constructor(parts: ScanParts, request: ScanRequest) {
    this.#parts = parts;
    this.#request = request;
    this.#look = new Look(parts);
    this.#writer = new IndexWriter(parts.library, parts.libraryChanged);
    this.#indexer = new FileIndexer(parts, this.#writer);
  }

  async run(): Promise<ScanOutcome> {
    const { library } = this.#parts;
    const { named, remeasure = false, onListed } = this.#request;
    const [trackIds, homes] = [this.#trackIds, this.#homes];
    const found = await this.#look.at(named, { depth: 'all', remeasure, isDone: () => false });
    const { folders, leftOut, pending } = found;
    for (const folder of folders) this.#walked.add(folder);
    for (const id of found.unchangedIds) trackIds.add(id);
    for (const home of found.homes) homes.add(home);
    for (const { id, path } of pending) {
      if (id === undefined) this.#unlistedPaths.add(path);
      else trackIds.add(id);
      homes.add(homeOf(path));
    }
    await onListed?.(folders);

    await followMoves(library, trackIds);
    const mates = await this.#listMates();
    await this.#measure([...pending, ...mates.pending]);
    // A merge by the user that has followed its files tells of more folders that belong to their album.
    const hasMoved = await followMoves(library, trackIds.union(mates.trackIds));
    if (hasMoved) await this.#measure((await this.#listMates()).pending);

    const failures = [...found.failures.map(({ path, error }) => ({ path, error })), ...this.#indexer.rejected];
    const { newMeasurementIds } = this.#writer;
    return { trackIds, homes, newMeasurementIds, without: this.#look.without, failures, leftOut, folders };
  }

  /** An album's gain comes from all its tracks, so the folders that may hold more of them are read too. */
  async #listMates(): Promise<{ pending: PendingFile[]; trackIds: Set<number> }> {
    const { library, settings, tasks, job } = this.#parts;
    if (settings.albumBy === 'none') return { pending: [], trackIds: new Set() };
    const pace = pacer();
    const search = {
      library,
      settings,
      tasks,
      walked: this.#walked,
      signal: job.signal,
      mayDownload: !job.activity.automatic,
    };
    const homes = this.#homes.union(await findOtherDiscs(this.#homes, search));
    for (const some of batchesOf(this.#homes, HOMES_AT_ONCE)) {
      for (const home of relatedHomes(library, some, settings)) homes.add(home);
      await pace();
    }
    const { pending, unchangedIds, folders } = await this.#look.at([...homes.difference(this.#walked)], {
      depth: 'album',
      remeasure: false,
      isDone: ({ id, path }) => this.#trackIds.has(id!) || this.#unlistedPaths.has(path!),
    });
    for (const folder of folders) this.#walked.add(folder);
    return { pending, trackIds: unchangedIds.union(new Set(pending.flatMap(({ id }) => id ?? []))) };
  }

  async #measure(files: PendingFile[]): Promise<void> {
    const { library, job, lanes, turns } = this.#parts;
    if (files.length === 0) return;
    // Any album in its folder may miss a file that could not be listed, so those are dealt with first.
    const { unlisted = [], listed = [] } = Object.groupBy(files, ({ state }) =>
      state === 'unlisted' ? state : 'listed',
    );
    const parcels = await parcelsOf(listed, { trackIds: this.#trackIds, without: this.#look.without }, this.#parts);
    const parcelOf = new Map(parcels.flatMap((parcel) => parcel.files.map((file) => [file, parcel] as const)));
    const ordered = await scanOrder([...parcelOf.keys()], lanes, (file) => parcelOf.get(file));
    const unread = new Map(parcels.map((parcel) => [parcel, parcel.files.length]));

    const all = [...unlisted, ...ordered];
    const bytes = all.reduce((sum, { size }) => sum + size, 0);
    job.begin('measuring', all.length, bytes);
    const first = this.#writer.trackIds.length;
    const turn = turns.begin(
      { urgency: this.#request.urgency ?? 'command', commit: () => this.#writer.commit() },
      job.signal,
    );
    const index = (bundle: PendingFile[]): Promise<void> =>
      turn.take(
        bundle.map(({ path }) => path),
        () => this.#indexer.index(bundle),
      );
    try {
      await job.forEach(bundlesOf(await scanOrder(unlisted, lanes), lanes), lanes, index);
      this.#adopt(unlisted);
      await job.forEach(bundlesOf(ordered, lanes), lanes, async (bundle) => {
        await index(bundle);
        for (const parcel of bundle.map((file) => parcelOf.get(file)!)) {
          if (unread.set(parcel, unread.get(parcel)! - 1).get(parcel)! > 0) continue;
          unread.delete(parcel);
          if (unread.size > 0) await this.#handOver(parcel);
        }
      });
    } finally {
      turn.end();
      this.#writer.commit();
      await noteTwins(library, this.#writer.trackIds.slice(first));
    }
    if (job.signal.aborted) throw cancellation();
  }

  /** Counts the named files that have just got their tracks. */
  #adopt(files: PendingFile[]): void {
    this.#writer.commit();
    for (const { path } of files) {
      const id = this.#unlistedPaths.has(path) ? this.#parts.library.tracks.stampAt(path)?.id : undefined;
      if (id !== undefined) this.#trackIds.add(id);
    }
  }

  async #handOver({ trackIds }: Parcel): Promise<void> {
    const { library, job } = this.#parts;
    const { onWhole } = this.#request;
    if (!onWhole || job.signal.aborted || trackIds.length === 0) return;
    this.#writer.commit();
    await noteTwins(library, trackIds);
    await followMoves(library, new Set(trackIds));
    // The other parts of a merged album are not known until their audio is, if they have moved.
    if (library.tracks.byIds(trackIds).some(({ manualGroup }) => manualGroup !== null)) return;
    const tracks = { trackIds: new Set(trackIds), without: this.#look.without };
    await (this.#lastWhole = this.#lastWhole.then(() => onWhole(tracks, this.#trackIds)));
  }
}

/** Brings the index into line with the disk. A cancelled scan keeps every file that it has listed or measured. */
export async function scan(services: ScanServices, job: Job, request: ScanRequest): Promise<ScanOutcome> {
  const { library, pool, turns, libraryChanged } = services;
  const { settings } = request;
  const lanes = jobsOf(settings);
  // The walk holds a worker, and its files are listed meanwhile.
  pool.growTo(Math.max(2, lanes));
  const tasks = pool.client<typeof Tasks>('scan');
  try {
    return await new Scan({ library, pool, turns, libraryChanged, job, settings, tasks, lanes }, request).run();
  } finally {
    libraryChanged();
  }
}
