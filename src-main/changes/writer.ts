import { setTimeout } from 'node:timers/promises';
import { cancellation } from '../../src-shared/problem.ts';
import type { Library } from '../library/library.ts';
import type * as Checkpoint from '../library/store/checkpoint.ts';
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

async function recover({ library, pool, events }: WriterServices): Promise<void> {
  if (!new JournalStore(library.sql).needsRecovery()) return;
  const terms = { libraryPath: library.path, settings: library.settings.get() };
  for (const message of await pool.client<typeof Tasks>('changes')('recover', terms)) events.notify(message);
}

/** Makes a copy of `library.sqlite` alone hold the whole history. If this fails, the log still has it all. */
async function flushLog({ library, pool }: WriterServices): Promise<void> {
  const tasks = pool.client<typeof Checkpoint>('checkpoint');
  await tasks('checkpoint', { path: library.path, mode: 'PASSIVE' }).catch(() => undefined);
}

/** Settles what a crash left. If another process has the lock, the intents are that process's work, and are left to it. */
export async function recoverAtStart(services: WriterServices): Promise<void> {
  const lock = new JournalStore(services.library.sql).needsRecovery() ? tryWriterLock(services.dataDir) : null;
  try {
    if (lock) await recover(services);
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
    await recover(services);
    const result = await work();
    // A worker that died, or could not commit, has left its intents. Any that cannot be settled now wait for the next change.
    await recover(services).catch(() => undefined);
    await flushLog(services);
    return result;
  } finally {
    lock.release();
  }
}

/** Lets this process's changes take their turns in the order in which they were asked for. */
export class MutationQueue {
  #last: { kin?: string; before: Promise<unknown>; ended: Promise<unknown> } = {
    before: Promise.resolve(),
    ended: Promise.resolve(),
  };

  /** Changes of one `kin` give the same result in any order, so one need not wait for another that takes hours. */
  async run<T>(signal: AbortSignal | undefined, work: () => Promise<T>, kin?: string): Promise<T> {
    const last = this.#last;
    const before = kin !== undefined && kin === last.kin ? last.before : last.ended;
    const turn = Promise.withResolvers<void>();
    this.#last = { kin, before, ended: Promise.all([last.ended, turn.promise]) };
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
