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

/** Runs the library's own scans one after another, and, once `keepUp` is called, starts them when the disk changes. */
export class BackgroundScans {
  readonly #services: BackgroundServices;
  readonly #waiting = new Set<string>();
  readonly #changed = new Set<string>();
  readonly #timers: NodeJS.Timeout[] = [];
  #askedByUser = false;
  #running: Promise<void> | null = null;
  #current: { paths: string[]; automatic: boolean; controller: AbortController; done: Promise<unknown> } | null = null;
  #watcher: FolderWatcher | null = null;
  #checkingDrives = false;
  #closed = false;

  constructor(services: BackgroundServices) {
    this.#services = services;
  }

  request(paths: string[], automatic: boolean): void {
    if (this.#closed || paths.length === 0) return;
    for (const path of paths) this.#waiting.add(path);
    this.#askedByUser ||= !automatic;
    this.#running ??= this.#drain();
  }

  /** Stops scanning a folder that is leaving the library. The scan of any others goes on. */
  async abandon(root: string): Promise<void> {
    for (const path of this.#waiting) if (isWithin(path, root)) this.#waiting.delete(path);
    const current = this.#current;
    if (!current?.paths.some((path) => isWithin(path, root))) return;
    this.request(
      current.paths.filter((path) => !isWithin(path, root)),
      current.automatic,
    );
    current.controller.abort();
    await current.done;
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
    await Promise.all([this.#watcher?.close(), this.#running]);
  }

  #roots(): string[] {
    try {
      return this.#services.library.folders.paths();
    } catch {
      // No caller is there to hear of a fault in the library, which the next command will report.
      return [];
    }
  }

  async #drain(): Promise<void> {
    while (this.#waiting.size > 0 && !this.#closed) {
      const roots = this.#roots();
      const paths = outermost(this.#waiting).filter((path) => roots.some((root) => isWithin(path, root)));
      const automatic = !this.#askedByUser;
      this.#waiting.clear();
      this.#askedByUser = false;
      const controller = new AbortController();
      const startMs = Date.now();
      const onWalked = (folders: string[]): Promise<void> | undefined =>
        this.#watcher?.update({ roots, scanned: paths, folders, startMs });
      const done = this.#services.scanFolders({ named: paths, onWalked }, { automatic, signal: controller.signal });
      this.#current = { paths, automatic, controller, done };
      await done;
      this.#current = null;
    }
    this.#running = null;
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
