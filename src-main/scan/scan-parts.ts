import type { Settings } from '../../src-shared/settings.ts';
import type { Library } from '../library/library.ts';
import type { Job } from '../pool/job.ts';
import type { TaskClient, WorkerPool } from '../pool/worker-pool.ts';
import type * as Tasks from './tasks.ts';
import type { Turns } from './turns.ts';

/** What the engine lends to a scan. */
export interface ScanServices {
  library: Library;
  pool: WorkerPool;
  turns: Turns;
  /** Called after each change to the index. */
  libraryChanged(): void;
}

/** What the passes of one scan share. */
export interface ScanParts extends ScanServices {
  job: Job;
  settings: Settings;
  tasks: TaskClient<typeof Tasks>;
  /** How many files are in hand at a time. */
  lanes: number;
}
