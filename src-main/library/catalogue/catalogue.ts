import { setImmediate } from 'node:timers/promises';
import type { Library } from '../library.ts';
import { refreshSome } from './refresh.ts';
import { Snapshot } from './snapshot.ts';

/** What the lists show. It is brought up to date only when it is asked for, so the command line never pays for it. */
export class Catalogue {
  readonly #library: Library;
  readonly #onProgress: () => void;
  #refreshing: Promise<void> | null = null;
  #round = Promise.withResolvers<void>();
  #rounds = 0;
  #wasShownEarly = false;
  #snapshot: Snapshot | null = null;
  #closed = false;

  /** `onProgress` is called when a list that was given out early has more to show. */
  constructor(library: Library, onProgress: () => void) {
    this.#library = library;
    this.#onProgress = onProgress;
  }

  /** For showing. Waits for one whole round of catching up, which is enough for all but a sweeping change. */
  async snapshot(): Promise<Snapshot> {
    const done = this.#refresh();
    // The round that is under way may have begun before the latest change.
    await Promise.race([done, this.#round.promise.then(() => this.#round.promise)]);
    this.#wasShownEarly ||= this.#refreshing !== null;
    return this.#current();
  }

  /** For acting on. */
  async exactSnapshot(): Promise<Snapshot> {
    await this.#refresh();
    return this.#current();
  }

  async close(): Promise<void> {
    this.#closed = true;
    await Promise.allSettled([this.#refreshing]);
  }

  #current(): Snapshot {
    const revision = `${this.#library.sql.outsideVersion()}:${this.#rounds}`;
    if (this.#snapshot?.revision !== revision) this.#snapshot = new Snapshot(this.#library, revision);
    return this.#snapshot;
  }

  #refresh(): Promise<void> {
    return (this.#refreshing ??= this.#catchUp().finally(() => {
      this.#refreshing = null;
      this.#wasShownEarly = false;
      this.#round = Promise.withResolvers();
    }));
  }

  async #catchUp(): Promise<void> {
    while (!this.#closed && (await refreshSome(this.#library))) {
      this.#rounds++;
      if (this.#wasShownEarly) this.#onProgress();
      const ended = this.#round;
      this.#round = Promise.withResolvers();
      ended.resolve();
      await setImmediate();
    }
  }
}
