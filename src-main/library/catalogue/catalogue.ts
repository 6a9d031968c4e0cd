import { setImmediate, setTimeout } from 'node:timers/promises';
import type { Library } from '../library.ts';
import { refreshSome } from './refresh.ts';
import { Snapshot } from './snapshot.ts';

/** A list waits this long for the catalogue to catch up, and then shows it as it is. */
const PATIENCE_MS = 750;

/** What the lists show. It is brought up to date only when it is asked for, so the command line never pays for it. */
export class Catalogue {
  readonly #library: Library;
  readonly #onProgress: () => void;
  #refreshing: { done: Promise<void>; overdue: Promise<void> } | null = null;
  #snapshot: Snapshot | null = null;
  #closed = false;

  /** `onProgress` is called when a list that was given out early has more to show. */
  constructor(library: Library, onProgress: () => void) {
    this.#library = library;
    this.#onProgress = onProgress;
  }

  /** For showing. */
  async snapshot(): Promise<Snapshot> {
    const { done, overdue } = this.#refresh();
    await Promise.race([done, overdue]);
    return this.#current();
  }

  /** For acting on. */
  async exactSnapshot(): Promise<Snapshot> {
    await this.#refresh().done;
    return this.#current();
  }

  async close(): Promise<void> {
    this.#closed = true;
    await Promise.allSettled([this.#refreshing?.done]);
  }

  #current(): Snapshot {
    const revision = this.#library.sql.revision();
    if (this.#snapshot?.revision !== revision) this.#snapshot = new Snapshot(this.#library, revision);
    return this.#snapshot;
  }

  #refresh(): { done: Promise<void>; overdue: Promise<void> } {
    if (this.#refreshing) return this.#refreshing;
    let isOverdue = false;
    const overdue = setTimeout(PATIENCE_MS, undefined, { ref: false }).then(() => void (isOverdue = true));
    const catchUp = async (): Promise<void> => {
      while (!this.#closed && (await refreshSome(this.#library))) {
        if (isOverdue) this.#onProgress();
        await setImmediate();
      }
    };
    const done = catchUp().finally(() => (this.#refreshing = null));
    // Whoever still waits gets the error, and the next question meets it again.
    done.catch(() => undefined);
    return (this.#refreshing = { done, overdue });
  }
}
