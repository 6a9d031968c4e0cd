import { watch, type FSWatcher } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { batchesOf, pacer } from '../base/pacing.ts';
import { isWithin } from '../base/paths.ts';
import { IGNORE_MARKER, isWalkedFolderName } from './admission.ts';
import { FolderPoller } from './folder-poller.ts';

/** With `tree`, one watch on a root covers all below it. With `folder`, each folder has a watch of its own. */
export type WatchMethod = 'tree' | 'folder' | 'poll';

export function watchMethodOf(folder: string, platform = process.platform): WatchMethod {
  if (platform === 'darwin') return 'tree';
  // On Linux, Node's recursive watch reads the whole tree on the main thread and watches every file.
  if (platform !== 'win32') return 'folder';
  // A watch holds its folder open, and Windows ejects no drive that is in use. Node cannot tell which can be ejected.
  const staysConnected = [process.env.SystemDrive ?? 'C:', '\\\\'].some((start) =>
    folder.toUpperCase().startsWith(start.toUpperCase()),
  );
  return staysConnected ? 'tree' : 'poll';
}

/** The `folders` that a walk found under `scanned`, which lie within the library's `roots`. */
export interface Walked {
  roots: string[];
  scanned: string[];
  folders: string[];
  startMs: number;
}

/** Reports the folders in which something changed. It may miss some: network drives send no events at all. */
export class FolderWatcher {
  readonly #watchers = new Map<string, FSWatcher>();
  /** The folders that scans have read. A change anywhere else is in a hidden or excluded place. */
  readonly #known = new Set<string>();
  readonly #onChange: (folder: string) => void;
  readonly #methodOf: (folder: string) => WatchMethod;
  readonly #poller: FolderPoller;
  #closed = false;

  constructor(onChange: (folder: string) => void, methodOf: (folder: string) => WatchMethod = watchMethodOf) {
    this.#onChange = onChange;
    this.#methodOf = methodOf;
    this.#poller = new FolderPoller(onChange);
  }

  async update({ roots, scanned, folders, startMs }: Walked): Promise<void> {
    const pace = pacer();
    const current = new Set(folders);
    const fresh: string[] = [];
    for (const folder of this.#known) {
      const isLost = !current.has(folder) && scanned.some((path) => isWithin(folder, path));
      if (isLost || !roots.some((root) => isWithin(folder, root))) this.#drop(folder);
      await pace();
    }
    for (const folder of current) {
      if (this.#closed || !roots.some((root) => isWithin(folder, root))) continue;
      if (!this.#known.has(folder)) fresh.push(folder);
      this.#known.add(folder);
      const [method, isRoot] = [this.#methodOf(folder), roots.includes(folder)];
      if (method === 'poll') await this.#poller.add(folder, isRoot);
      else if (!this.#watchers.has(folder) && (method === 'folder' || isRoot)) this.#watch(folder, method === 'tree');
      await pace();
    }
    // A file that came between the walk and the watch has made no event.
    for (const some of batchesOf(fresh, 50)) {
      const times = await Promise.all(
        some.map((folder) =>
          stat(folder).then(
            ({ ctimeMs }) => ctimeMs,
            () => 0,
          ),
        ),
      );
      some.filter((_, index) => (times[index] ?? 0) >= startMs).forEach((folder) => this.#onChange(folder));
    }
  }

  async close(): Promise<void> {
    const pace = pacer();
    this.#closed = true;
    for (const folder of this.#known) {
      this.#drop(folder);
      await pace();
    }
  }

  #drop(folder: string): void {
    this.#known.delete(folder);
    this.#poller.delete(folder);
    this.#unwatch(folder);
  }

  #unwatch(folder: string): void {
    this.#watchers.get(folder)?.close();
    this.#watchers.delete(folder);
  }

  #watch(folder: string, recursive: boolean): void {
    try {
      const watcher = watch(folder, { recursive, persistent: false }, (event, name) => {
        // Windows gives the folder's whole path when that is deleted, and again without end until the watch is closed.
        if (name !== null && isAbsolute(name)) {
          this.#unwatch(folder);
          return this.#onChange(folder);
        }
        // Linux names the folder itself when that is deleted, and a new one of its name needs a new watch.
        if (!recursive && event === 'rename' && name === basename(folder)) this.#unwatch(folder);
        this.#changed(folder, name === null ? null : join(folder, name));
      });
      watcher.on('error', () => this.#unwatch(folder));
      this.#watchers.set(folder, watcher);
    } catch {
      // The folder is gone, or the system has run out of watches. The periodic scan covers it.
    }
  }

  #changed(watched: string, path: string | null): void {
    if (path === null) return this.#onChange(watched);
    const names = relative(watched, path).split(sep);
    if (!names.every((name) => name === IGNORE_MARKER || isWalkedFolderName(name))) return;
    if (this.#known.has(dirname(path))) this.#onChange(dirname(path));
  }
}
