import type { Activity } from '../../src-shared/events.ts';

/** The rate of progress says little before this much work has been timed. */
const WARM_UP_MS = 1500;

/** One long piece of work on many files, which the user can watch, pause and cancel. */
export class Job {
  readonly signal: AbortSignal;
  readonly #controller = new AbortController();
  readonly #activity: Activity;
  readonly #onChange: () => void;
  #resumed: PromiseWithResolvers<void> | null = null;
  #totalWeight = 0;
  #doneWeight = 0;
  #workedMs = 0;
  #lastMs = performance.now();

  constructor(identity: Pick<Activity, 'id' | 'kind' | 'purpose' | 'automatic' | 'dryRun'>, onChange: () => void) {
    this.signal = this.#controller.signal;
    this.#onChange = onChange;
    this.#activity = {
      ...identity,
      phase: 'finding',
      paused: false,
      cancelling: false,
      done: 0,
      total: 0,
      failed: 0,
      fraction: null,
      secondsLeft: null,
      currentPath: null,
    };
  }

  get activity(): Activity {
    const fraction = this.#totalWeight > 0 ? Math.min(1, this.#doneWeight / this.#totalWeight) : null;
    const known = fraction !== null && fraction > 0 && this.#workedMs > WARM_UP_MS;
    return { ...this.#activity, fraction, secondsLeft: known ? (this.#workedMs / 1000) * (1 / fraction - 1) : null };
  }

  found(files: number): void {
    this.#update({ total: this.#activity.total + files });
  }

  /** Starts a phase. `weight` is the sum of what will be passed to `advance`, such as the files' sizes. */
  begin(phase: Activity['phase'], total: number, weight = total): void {
    this.#update({ phase, total, done: 0, failed: 0, currentPath: null });
    this.#totalWeight = weight;
    this.#doneWeight = 0;
    this.#workedMs = 0;
  }

  advance(weight: number, currentPath: string): void {
    this.#doneWeight += weight;
    this.#update({ currentPath });
  }

  finishFile(failed: boolean): void {
    this.#update({ done: this.#activity.done + 1, failed: this.#activity.failed + Number(failed) });
  }

  setPaused(paused: boolean): void {
    this.#update({ paused });
    if (paused) this.#resumed ??= Promise.withResolvers();
    else {
      this.#resumed?.resolve();
      this.#resumed = null;
    }
  }

  cancel(): void {
    this.#update({ cancelling: true });
    this.#controller.abort();
    this.setPaused(false);
  }

  /**
   * Works through the items in order, `lanes` at a time. A pause holds back the next item. A cancellation or an error
   * leaves the rest undone; either way this ends only when the items in hand have.
   */
  async forEach<Item>(items: Iterable<Item>, lanes: number, work: (item: Item) => Promise<void>): Promise<void> {
    const queue = items[Symbol.iterator]();
    const errors: unknown[] = [];
    const lane = async (): Promise<void> => {
      for (;;) {
        while (this.#resumed) await this.#resumed.promise;
        const next = this.signal.aborted || errors.length > 0 ? null : queue.next();
        if (!next || next.done) return;
        await work(next.value).catch((error: unknown) => errors.push(error));
      }
    };
    await Promise.all(Array.from({ length: lanes }, lane));
    if (errors.length > 0) throw errors[0];
  }

  #update(change: Partial<Activity>): void {
    const now = performance.now();
    if (!this.#activity.paused) this.#workedMs += now - this.#lastMs;
    this.#lastMs = now;
    Object.assign(this.#activity, change);
    this.#onChange();
  }
}
