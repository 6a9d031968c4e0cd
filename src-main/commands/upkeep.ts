import type * as Checkpoint from '../library/store/checkpoint.ts';
import type { Services } from './services.ts';

const CHECK_MS = 1000;
const CHECKPOINT_PAGES = 500;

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

/** Has a worker empty a long write-ahead log. SQLite would do that on this thread, at the latest when it is closed. */
export async function shortenLog({ library, pool }: Services): Promise<void> {
  if (library.sql.pagesAwaitingCheckpoint() <= CHECKPOINT_PAGES) return;
  await pool.client<typeof Checkpoint>('checkpoint')('checkpoint', library.path);
}

export function keepLogShort(services: Services): NodeJS.Timeout {
  return regularly(() => shortenLog(services));
}
