import { availableParallelism } from 'node:os';
import { workerEntry } from '../base/installation.ts';
import { WorkerPool } from '../pool/worker-pool.ts';

const INTERACTIVE_WORKERS = 3;
/** More would hold up the main thread, and a scan may have only one file to read. */
const EARLY_WORKERS = 2;

export function backgroundPool(): WorkerPool {
  return new WorkerPool(availableParallelism(), { entry: workerEntry, lowPriority: true });
}

export function interactivePool(): WorkerPool {
  return new WorkerPool(INTERACTIVE_WORKERS, { entry: workerEntry, lowPriority: false });
}

/** Call before the engine's own code is loaded: the workers then get ready for a scan on another core meanwhile. */
export function poolForScan(): WorkerPool {
  const pool = backgroundPool();
  pool.prepare(['walk', 'scan'], EARLY_WORKERS);
  return pool;
}
