import { statSync } from 'node:fs';
import type * as Checkpoint from '../library/store/checkpoint.ts';
import type { Services } from './services.ts';

const CHECK_MS = 1000;
const CHECKPOINT_PAGES = 500;
const LARGE_LOG_BYTES = 2 * 1024 * 1024;

/** A fault in the database is left for the next command to report. */
function regularly(work: () => unknown): NodeJS.Timeout {
  let busy = false;
  const tick = async (): Promise<void> => {
    if (busy) return;
    busy = true;
    await Promise.allSettled([(async () => work())()]);
    busy = false;
  };
  return setInterval(() => void tick(), CHECK_MS).unref();
}

/** Tells the interface of what the command line changes. */
export function followOtherProcesses({ library, events }: Services): NodeJS.Timeout {
  let version = library.sql.outsideVersion();
  return regularly(() => {
    const seen = version;
    version = library.sql.outsideVersion();
    if (version === seen) return;
    events.libraryChanged();
    events.emit({ type: 'history' });
  });
}

/** Also while nothing is going on, so that a backup of the library's one file holds the latest settings and choices. */
export function keepLogShort({ library, pool, jobs }: Services): NodeJS.Timeout {
  const tasks = pool.client<typeof Checkpoint>('checkpoint');
  return regularly(() => {
    const mostPages = jobs.list().length > 0 ? CHECKPOINT_PAGES : 0;
    return (
      library.sql.pagesAwaitingCheckpoint() > mostPages && tasks('checkpoint', { path: library.path, mode: 'PASSIVE' })
    );
  });
}

/** Call before the library is closed: SQLite then deletes the log, and a large one would hold this thread meanwhile. */
export async function emptyLog({ library: { path }, pool }: Services): Promise<void> {
  if (statSync(`${path}-wal`).size < LARGE_LOG_BYTES) return;
  await pool.client<typeof Checkpoint>('checkpoint')('checkpoint', { path, mode: 'TRUNCATE' });
}
