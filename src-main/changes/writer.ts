import { setTimeout } from 'node:timers/promises';
import { cancellation } from '../../src-shared/problem.ts';
import type { Library } from '../library/library.ts';
import { tryWriterLock } from '../library/store/journal-lock.ts';
import { JournalStore } from '../library/store/journal.ts';
import type { WorkerPool } from '../pool/worker-pool.ts';
import type * as Tasks from './tasks.ts';

export interface WriterServices {
  dataDir: string;
  library: Library;
  pool: WorkerPool;
  events: { notify(message: string): void };
}

const LOCK_POLL_MS = 50;

async function settleIntents({ library, pool, events }: WriterServices): Promise<void> {
  if (!new JournalStore(library.sql).hasIntents()) return;
  for (const message of await pool.client<typeof Tasks>('changes')('recover', library.path)) events.notify(message);
}

/** One query when there is nothing to do. While another process has the lock, the intents are its work in hand. */
export async function recoverAtStart(services: WriterServices): Promise<void> {
  const lock = new JournalStore(services.library.sql).hasIntents() ? tryWriterLock(services.dataDir) : null;
  try {
    if (lock) await settleIntents(services);
  } finally {
    lock?.release();
  }
}

/** Runs `work` as the only writer among all the processes that share the library, on files that are all whole. */
export async function asOnlyWriter<T>(
  services: WriterServices,
  signal: AbortSignal | undefined,
  work: () => Promise<T>,
): Promise<T> {
  let lock;
  while (!(lock = tryWriterLock(services.dataDir))) {
    if (signal?.aborted) throw cancellation();
    await setTimeout(LOCK_POLL_MS);
  }
  try {
    await settleIntents(services);
    const result = await work();
    // A worker that died, or could not commit, has left its intents. If they must wait, the next turn takes them.
    await settleIntents(services).catch(() => undefined);
    return result;
  } finally {
    lock.release();
  }
}

/** Lets this process's changes take their turns in the order in which they were asked for. */
export class MutationQueue {
  #last: Promise<unknown> = Promise.resolve();

  async run<T>(signal: AbortSignal | undefined, work: () => Promise<T>): Promise<T> {
    const before = this.#last;
    const turn = Promise.withResolvers<void>();
    this.#last = Promise.all([before, turn.promise]);
    const givenUp = Promise.withResolvers<void>();
    const giveUp = (): void => givenUp.resolve();
    signal?.addEventListener('abort', giveUp);
    try {
      if (!signal?.aborted) await Promise.race([before, givenUp.promise]);
      if (signal?.aborted) throw cancellation();
      return await work();
    } finally {
      signal?.removeEventListener('abort', giveUp);
      turn.resolve();
    }
  }
}
