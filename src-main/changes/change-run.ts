import type { BatchResult, BatchView, FileResult, FileResultKind } from '../../src-shared/commands/changes.ts';
import { cancellation, Problem } from '../../src-shared/problem.ts';
import type { LeftOut } from '../../src-shared/report.ts';
import type { Settings } from '../../src-shared/settings.ts';
import { pacer } from '../base/pacing.ts';
import { dispatch, type Dispatch } from './dispatch.ts';
import { NOT_REACHED, report, type Order, type Report } from './orders.ts';
import type * as Tasks from './tasks.ts';
import { asOnlyWriter } from './writer.ts';
import type { PathFailure } from '../library/report.ts';
import { JournalQueries } from '../library/store/journal-queries.ts';
import { JournalStore } from '../library/store/journal.ts';
import { Job } from '../pool/job.ts';
import type { TaskClient } from '../pool/worker-pool.ts';
import { jobsOf, scan } from '../scan/scan.ts';
import type * as Walk from '../scan/walk.ts';
import type { ChangeServices } from './services.ts';

const LISTED_FIRST: FileResultKind[] = ['failed', 'skipped', 'written', 'planned', 'unchanged'];

/** One apply, clear or undo, from the user's request to its result. */
export class ChangeRun {
  readonly services: ChangeServices;
  job: Job;
  readonly settings: Settings;
  readonly dryRun: boolean;
  readonly tasks: TaskClient<typeof Tasks>;
  readonly journal: JournalStore;
  readonly queries: JournalQueries;
  /** The batch that is being made or was undone. Null in the end if no file was changed. */
  batch: number | null = null;
  leftOut: LeftOut[] | undefined;
  /** Sentences about a whole album or the whole run. */
  readonly notes: string[] = [];
  readonly #firstNames: Dispatch['firstNames'] = new Map();
  readonly #reports = new Map<string, Report>();
  readonly #remarks = new Map<string, string[]>();

  constructor(services: ChangeServices, job: Job, settings: Settings, dryRun: boolean) {
    this.services = services;
    this.job = job;
    this.settings = settings;
    this.dryRun = dryRun;
    this.tasks = services.pool.client<typeof Tasks>('changes');
    this.journal = new JournalStore(services.library.sql);
    this.queries = new JournalQueries(services.library.sql);
    services.pool.growTo(jobsOf(settings));
  }

  /** A file that is dealt with twice is listed once. If it was written, only a later failure changes that result. */
  note(reports: Report[]): void {
    for (const next of reports) {
      const earlier = this.#reports.get(next.path);
      if (earlier && (next.result === 'unchanged' || next.reason === NOT_REACHED)) continue;
      const result = earlier?.result === 'written' && next.result !== 'failed' ? 'written' : next.result;
      const keepsReason = earlier?.result === 'written' || earlier?.result === 'unchanged';
      this.#reports.set(next.path, { ...next, result, reason: next.reason ?? (keepsReason ? earlier.reason : null) });
    }
  }

  /** Adds a sentence to the reason of each of these files, unless the file ends up skipped or failed. */
  remark(paths: string[], remark: string): void {
    for (const path of paths) this.#remarks.set(path, [...(this.#remarks.get(path) ?? []), remark]);
  }

  noteFailures(failures: PathFailure[]): void {
    this.note(failures.map(({ path, error }) => report(path, 'failed', error)));
  }

  /** The audio files under some real paths. None is opened. */
  async walk(paths: string[]): Promise<Walk.WalkResult & { files: string[] }> {
    const files: string[] = [];
    const onProgress = (found: unknown): void => {
      files.push(...(found as Walk.FoundFiles).paths);
      this.job.found((found as Walk.FoundFiles).paths.length);
    };
    const targets = paths.map((path): Walk.WalkTarget => ({ path, folderId: null }));
    const walked = await this.services.pool.client<typeof Walk>('walk')(
      'walk',
      { targets, depth: 'all', exclude: this.settings.exclude },
      { signal: this.job.signal, onProgress },
    );
    if (this.job.signal.aborted) throw cancellation();
    return { ...walked, files };
  }

  /** A dry run needs no lock, and gets none. */
  async exclusively(work: () => Promise<void>): Promise<void> {
    if (this.dryRun) return work();
    try {
      await asOnlyWriter(this.services, this.job.signal, work);
    } finally {
      this.services.events.emit({ type: 'history' });
    }
  }

  /** All that `work` writes, in this call and in later ones, is one batch. */
  inBatch(kind: BatchView['kind'], work: () => Promise<void>): Promise<void> {
    return this.exclusively(async () => {
      if (this.dryRun) return work();
      // Between two calls, another process may have pruned the batch.
      if (this.batch === null || !this.queries.batch(this.batch)) this.batch = this.journal.openBatch(kind);
      try {
        await work();
      } finally {
        this.journal.dropEmptyBatches();
        if (!this.queries.batch(this.batch)) this.batch = null;
      }
    });
  }

  /** Runs `work` without showing its progress, which is a small part of the measuring that the user sees. */
  async unseen(work: () => Promise<void>): Promise<void> {
    const shown = this.job;
    const hidden = new Job(shown.activity, () => {});
    const cancel = (): void => hidden.cancel();
    if (shown.signal.aborted) cancel();
    shown.signal.addEventListener('abort', cancel);
    this.job = hidden;
    try {
      await work();
    } finally {
      this.job = shown;
      shown.signal.removeEventListener('abort', cancel);
    }
  }

  async carryOut(orders: Order[]): Promise<Report[]> {
    const { tasks, job, settings, dryRun, batch, services } = this;
    const terms = { libraryPath: services.library.path, settings, batch, dryRun };
    const reports = await dispatch(orders, {
      ...terms,
      tasks,
      job,
      lanes: jobsOf(settings),
      firstNames: this.#firstNames,
      onWritten: services.libraryChanged,
    });
    this.note(reports);
    return reports;
  }

  /** Scans the written files that the index could not be told of directly. After a cancellation, the next scan does that. */
  async rescan(reports: Report[]): Promise<void> {
    const pace = pacer();
    const named: string[] = [];
    for (const { path, needsScan } of reports) {
      if (needsScan && this.queries.indexedAudio(path)) named.push(path);
      await pace();
    }
    if (named.length === 0 || this.job.signal.aborted) return;
    // Only these files: completing their albums could start decoding, which an undo never needs.
    const settings: Settings = { ...this.settings, albumBy: 'none' };
    await scan(this.services, this.job, { named, settings, urgency: 'wanted' }).catch((error: unknown) => {
      if (!(error instanceof Problem && error.kind === 'cancelled')) throw error;
    });
  }

  #fileResult({ path, result, reason, unfinished, changes }: Report): FileResult {
    const remarks = result === 'skipped' || result === 'failed' ? [] : (this.#remarks.get(path) ?? []);
    const sentences = reason === null ? remarks : [reason, ...remarks];
    return {
      path,
      result,
      reason: sentences.length > 0 ? sentences.join(' ') : null,
      ...(unfinished && { unfinished }),
      ...(changes && { changes }),
    };
  }

  #sortedReports(): Report[] {
    return [...this.#reports.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
  }

  /** Every file's report in order of path, with its remarks, for a review. */
  findings(): Report[] {
    return this.#sortedReports().map((file) => ({ ...file, ...this.#fileResult(file) }));
  }

  result(maxFiles?: number): BatchResult {
    const all = this.#sortedReports();
    const byKind = Object.groupBy(all, ({ result }) => result);
    const count = (kind: FileResultKind): number => byKind[kind]?.length ?? 0;
    const listed = maxFiles === undefined ? all : LISTED_FIRST.flatMap((kind) => byKind[kind] ?? []).slice(0, maxFiles);
    return {
      batch: this.batch,
      files: listed.map((file) => this.#fileResult(file)),
      counts: {
        written: count('written'),
        unchanged: count('unchanged'),
        planned: count('planned'),
        skipped: count('skipped'),
        failed: count('failed'),
      },
      cancelled: this.job.signal.aborted,
      ...(this.leftOut && { leftOut: this.leftOut }),
      ...(this.notes.length > 0 && { notes: this.notes.slice(0, maxFiles) }),
    };
  }
}
