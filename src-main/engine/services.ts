import type * as z from 'zod';
import type { Command } from '../../src-shared/commands/command.ts';
import { Problem } from '../../src-shared/problem.ts';
import { toProblem } from '../base/errors.ts';
import { Catalogue } from '../library/catalogue/catalogue.ts';
import { openLibrary, type Library } from '../library/library.ts';
import { isDamage, markDamaged } from '../library/store/damage.ts';
import { Jobs } from '../pool/jobs.ts';
import type { WorkerPool } from '../pool/worker-pool.ts';
import { PreviewStreams } from '../preview/preview-streams.ts';
import { BackgroundScans } from '../scan/background-scans.ts';
import { scan, type ScanRequest } from '../scan/scan.ts';
import { Turns } from '../scan/turns.ts';
import { Wanted } from '../scan/wanted.ts';
import { Events } from './events.ts';
import * as pools from './pools.ts';

/** What commands are carried out with. */
export interface Services {
  dataDir: string;
  library: Library;
  catalogue: Catalogue;
  /** For work on many files, at a priority that leaves the desktop usable. */
  pool: WorkerPool;
  /** For what the user is waiting to see or hear, which must not queue behind a scan. */
  interactivePool: WorkerPool;
  previews: PreviewStreams;
  jobs: Jobs;
  background: BackgroundScans;
  turns: Turns;
  wanted: Wanted;
  events: Events;
  libraryChanged(): void;
}

/** `signal` is the caller's wish to stop, such as Ctrl-C. */
export type Handlers<Table extends Record<string, Command>> = {
  [Name in keyof Table]: (
    args: z.output<Table[Name]['args']>,
    signal: AbortSignal | undefined,
  ) => Required<Table[Name]>['result'] | Promise<Required<Table[Name]>['result']>;
};

export function problemOf(error: unknown, library: Library): Problem {
  return isDamage(error) ? new Problem('failed', markDamaged(library.path)) : toProblem(error);
}

async function scanFolders(
  services: Services,
  request: Omit<ScanRequest, 'settings'> & Partial<ScanRequest>,
  options: { automatic: boolean; signal?: AbortSignal },
): Promise<void> {
  const { library, jobs, events } = services;
  try {
    const settings = library.settings.get();
    const purpose = request.urgency === 'wanted' ? 'wanted' : undefined;
    const outcome = await jobs.run('scan', { ...options, purpose }, (job) =>
      scan(services, job, { settings, ...request }),
    );
    const [first, ...others] = outcome.failures;
    const more = others.length > 0 ? ` ${others.length} more could not be read either.` : '';
    if (first && !options.automatic) events.notify(`${first.path} could not be read. ${first.error}${more}`);
  } catch (error) {
    const problem = problemOf(error, library);
    if (problem.kind !== 'cancelled') events.notify(`The scan stopped. ${problem.message}`);
  }
}

export function createServices(dataDir: string, pool = pools.backgroundPool()): Services {
  const events = new Events();
  const { libraryChanged } = events;
  const library = openLibrary(dataDir, (message) => events.notify(message));
  const interactivePool = pools.interactivePool();
  const services: Services = {
    dataDir,
    library,
    events,
    libraryChanged,
    catalogue: new Catalogue(library, libraryChanged),
    pool,
    interactivePool,
    previews: new PreviewStreams(interactivePool),
    jobs: new Jobs((activities) => events.emit({ type: 'activities', activities })),
    turns: new Turns(),
    wanted: new Wanted({ library, scanFiles: (request) => scanFolders(services, request, { automatic: true }) }),
    background: new BackgroundScans({
      library,
      libraryChanged,
      scanFolders: (request, options) => scanFolders(services, request, options),
    }),
  };
  return services;
}
