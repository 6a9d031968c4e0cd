import { availableParallelism } from 'node:os';
import { workerEntry } from '../base/installation.ts';
import { WorkerPool } from '../pool/worker-pool.ts';

const INTERACTIVE_WORKERS = 3;
/** More would hold up the main thread, and a scan may have only one file to read. */
const EARLY_WORKERS = 2;

/** The analyzers of a scan and of an export, the effects' kernel, and TagLib as a reader and as a witness. */
export const MEMORIES_PER_WORKER = 5;
/**
 * V8's sandbox, which Electron has and Node has not, leaves room for 124 WebAssembly memories in a process. The other 34
 * are for the interactive workers, the doctor's, and instances that await collection.
 */
const BACKGROUND_MEMORIES_IN_ELECTRON = 90;

/** A job with more lanes than this pool may have workers queues for them. */
class BoundedPool extends WorkerPool {
  readonly #mostWorkers: number;

  constructor(size: number, mostWorkers: number) {
    super(Math.min(size, mostWorkers), { entry: workerEntry, lowPriority: true });
    this.#mostWorkers = mostWorkers;
  }

  override growTo(size: number): void {
    super.growTo(Math.min(size, this.#mostWorkers));
  }
}

export function backgroundPool(): WorkerPool {
  const mostInElectron = Math.floor(BACKGROUND_MEMORIES_IN_ELECTRON / MEMORIES_PER_WORKER);
  return new BoundedPool(availableParallelism(), process.versions.electron ? mostInElectron : Infinity);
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
