import { dirname } from 'node:path';
import { isWithin } from '../base/paths.ts';
import type { Library } from '../library/library.ts';
import { checkReachable } from './reachability.ts';
import type { ScanRequest } from './scan.ts';
import { FolderWatcher } from './watcher.ts';

export interface BackgroundServices {
  library: Library;
  /** Scans as a job that the user can see, and tells the user of any failure. */
  scanFolders(
    request: Omit<ScanRequest, 'settings'>,
    options: { automatic: boolean; signal: AbortSignal },
  ): Promise<void>;
  libraryChanged(): void;
}

/** Files that are being copied in change all the time, so a scan waits for quiet. */
const QUIET_MS = 1500;
const DRIVE_CHECK_MS = 5000;
/** For changes that no event reports. */
const RESCAN_MS = 30 * 60 * 1000;

function outermost(paths: Set<string>): string[] {
  const hasAncestor = (path: string): boolean =>
    dirname(path) !== path && (paths.has(dirname(path)) || hasAncestor(dirname(path)));
  return [...paths].filter((path) => !hasAncestor(path));
}

interface Running {
  paths: string[];
  automatic: boolean;
  controller: AbortController;
  done: Promise<unknown>;
}

/** A first scan that takes hours, and one beside it for what arrives meanwhile. */
const MOST_AUTOMATIC_SCANS = 2;

/**
 * Runs the library's own scans, and, once `keepUp` is called, starts them when the disk changes. One lists files at a
 * time. The next need not wait until those are measured.
 */
export class BackgroundScans {
  readonly #services: BackgroundServices;
  /** Each path, and whether the user asked for it. */
  readonly #waiting = new Map<string, boolean>();
  readonly #changed = new Set<string>();
  readonly #timers: NodeJS.Timeout[] = [];
  readonly #running = new Set<Running>();
  #listing: Promise<void> | null = null;
  #watcher: FolderWatcher | null = null;
  #checkingDrives = false;
  #closed = false;

  constructor(services: BackgroundServices) {
    this.#services = services;
  }

  request(paths: string[], automatic: boolean): void {
    for (const path of paths) this.#waiting.set(path, !automatic || (this.#waiting.get(path) ?? false));
    this.#startNext();
  }

  /** Resolves once the index lists the files of every folder that a scan is due to list now. */
  async listed(): Promise<void> {
    while (this.#listing) await this.#listing;
  }

  /** Stops scanning a folder that is leaving the library. The scan of any others goes on. */
  async abandon(root: string): Promise<void> {
    for (const path of this.#waiting.keys()) if (isWithin(path, root)) this.#waiting.delete(path);
    const concerned = [...this.#running].filter(({ paths }) => paths.some((path) => isWithin(path, root)));
    for (const { controller } of concerned) controller.abort();
    await Promise.all(concerned.map(({ done }) => done));
    for (const { paths, automatic } of concerned) {
      this.request(
        paths.filter((path) => !isWithin(path, root)),
        automatic,
      );
    }
  }

  keepUp(): void {
    const rescan = (): void => this.request(this.#roots(), true);
    const quiet = setTimeout(() => {
      this.request([...this.#changed], true);
      this.#changed.clear();
    }, QUIET_MS);
    this.#watcher = new FolderWatcher((folder) => {
      this.#changed.add(folder);
      quiet.refresh();
    });
    this.#timers.push(
      quiet,
      setInterval(rescan, RESCAN_MS),
      setInterval(() => void this.#checkDrives(), DRIVE_CHECK_MS),
    );
    for (const timer of this.#timers) timer.unref();
    // The first scan waits for quiet too, which leaves the processor to the window while that opens.
    for (const root of this.#roots()) this.#changed.add(root);
  }

  /** Starts no more scans, and resolves when the one under way has ended. */
  async close(): Promise<void> {
    this.#closed = true;
    for (const timer of this.#timers) clearTimeout(timer);
    await Promise.all([this.#watcher?.close(), ...[...this.#running].map(({ done }) => done)]);
  }

  #roots(): string[] {
    try {
      return this.#services.library.folders.paths();
    } catch {
      // No caller is there to hear of a fault in the library, which the next command will report.
      return [];
    }
  }

  /** An automatic scan does not start over what is being measured, and one that the user asks for takes its place. */
  #takeDue(roots: string[]): { paths: string[]; automatic: boolean } {
    const running = [...this.#running].filter(({ controller }) => !controller.signal.aborted);
    const covers = (path: string): boolean => running.some(({ paths }) => paths.some((other) => isWithin(other, path)));
    const due = [...this.#waiting].filter(
      ([path, isAsked]) => isAsked || (running.length < MOST_AUTOMATIC_SCANS && !covers(path)),
    );
    for (const [path] of due) this.#waiting.delete(path);
    const paths = outermost(new Set(due.map(([path]) => path))).filter((path) =>
      roots.some((root) => isWithin(path, root)),
    );
    for (const earlier of running) {
      if (earlier.paths.every((other) => paths.some((path) => isWithin(other, path)))) earlier.controller.abort();
    }
    return { paths, automatic: !due.some(([, isAsked]) => isAsked) };
  }

  #startNext(): void {
    if (this.#closed || this.#listing || this.#waiting.size === 0) return;
    const roots = this.#roots();
    const { paths, automatic } = this.#takeDue(roots);
    if (paths.length === 0) return;

    const controller = new AbortController();
    const startMs = Date.now();
    const listing = Promise.withResolvers<void>();
    this.#listing = listing.promise;
    const endListing = (): void => {
      if (this.#listing === listing.promise) this.#listing = null;
      this.#startNext();
      listing.resolve();
    };
    const onListed = async (folders: string[]): Promise<void> => {
      await this.#watcher?.update({ roots, scanned: paths, folders, startMs });
      endListing();
    };
    const request = { named: paths, urgency: 'background', onListed } as const;
    const done = this.#services.scanFolders(request, { automatic, signal: controller.signal }).then(() => {
      this.#running.delete(running);
      endListing();
    });
    const running = { paths, automatic, controller, done };
    this.#running.add(running);
  }

  async #checkDrives(): Promise<void> {
    // A network drive that has gone away can hold a look at it for minutes.
    if (this.#checkingDrives) return;
    this.#checkingDrives = true;
    const { library, libraryChanged } = this.#services;
    try {
      for (const folder of library.folders.all()) {
        if ((await checkReachable(library, folder)).offline === folder.offline) continue;
        libraryChanged();
        this.request([folder.path], true);
      }
    } catch {
      // The library was closed meanwhile, or has a fault that the next command will report.
    } finally {
      this.#checkingDrives = false;
    }
  }
}
