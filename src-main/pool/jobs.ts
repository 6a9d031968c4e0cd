import type { Activity, ActivityKind } from '../../src-shared/events.ts';
import { cancellation } from '../../src-shared/problem.ts';
import { coalesced } from '../base/pacing.ts';
import { Job } from './job.ts';

const REPORT_MS = 150;

interface JobOptions extends Partial<Pick<Activity, 'purpose' | 'automatic' | 'dryRun'>> {
  signal?: AbortSignal;
}

/** The jobs that are under way. */
export class Jobs {
  readonly #running = new Map<number, Job>();
  readonly #changed: () => void;
  #count = 0;
  #closed = false;

  constructor(report: (activities: Activity[]) => void) {
    this.#changed = coalesced(REPORT_MS, () => report(this.list()));
  }

  async run<T>(
    kind: ActivityKind,
    { signal, purpose, automatic = false, dryRun = false }: JobOptions,
    work: (job: Job) => Promise<T>,
  ): Promise<T> {
    if (this.#closed || signal?.aborted) throw cancellation();
    const id = ++this.#count;
    const job = new Job({ id, kind, automatic, dryRun, ...(purpose && { purpose }) }, this.#changed);
    const cancel = (): void => job.cancel();
    signal?.addEventListener('abort', cancel);
    this.#running.set(id, job);
    this.#changed();
    try {
      return await work(job);
    } finally {
      signal?.removeEventListener('abort', cancel);
      this.#running.delete(id);
      this.#changed();
    }
  }

  list(): Activity[] {
    return [...this.#running.values()].map((job) => job.activity);
  }

  get(id: number): Job | undefined {
    return this.#running.get(id);
  }

  /** Cancels every job, and starts no more. */
  close(): void {
    this.#closed = true;
    for (const job of this.#running.values()) job.cancel();
  }
}
