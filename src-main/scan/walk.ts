import { readdirSync, realpathSync, statSync, type Dirent } from 'node:fs';
import { basename, dirname } from 'node:path';
import { describeError, errorCode } from '../base/errors.ts';
import { asPrefix } from '../base/paths.ts';
import { stampOf } from '../base/stamp.ts';
import type { TaskContext } from '../base/supervision.ts';
import { isDiscFolder } from '../library/grouping.ts';
import type { PathFailure } from '../library/report.ts';
import { excluder, IGNORE_MARKER, isAudioName, isWalkedFolderName, MAX_FOLDER_DEPTH } from './admission.ts';

export interface WalkTarget {
  /** A real path: one with no symbolic link in it. */
  path: string;
  folderId: number | null;
}

export interface WalkRequest {
  targets: WalkTarget[];
  /** `album` stays in each folder and its disc folders. */
  depth: 'all' | 'album';
  exclude: string[];
}

/** Files by their real paths, as parallel lists since those cross to the main thread fastest. */
export interface FoundFiles {
  folderId: number | null;
  paths: string[];
  stamps: string[];
}

export interface WalkResult {
  failures: (PathFailure & { missing: boolean })[];
  folders: string[];
}

const BATCH_FILES = 1000;

class Walk {
  readonly result: WalkResult = { failures: [], folders: [] };
  readonly #visits = new Set<string>();
  /** The folders whose audio files are taken. To remember each file would cost a tenth of the walk's time. */
  readonly #listed = new Set<string>();
  /** The files that were named or reached through a link. */
  readonly #singles = new Set<string>();
  readonly #depth: WalkRequest['depth'];
  readonly #isExcluded: (path: string) => boolean;
  readonly #context: TaskContext;
  #found: FoundFiles = { folderId: null, paths: [], stamps: [] };

  constructor({ depth, exclude }: WalkRequest, context: TaskContext) {
    this.#depth = depth;
    this.#isExcluded = excluder(exclude);
    this.#context = context;
  }

  /** A file that is named is tried whatever its extension. */
  target({ path, folderId }: WalkTarget): void {
    if (folderId !== this.#found.folderId) this.flush(folderId);
    if (this.#isExcluded(path)) return;
    this.#attempt(path, () => {
      if (statSync(path).isDirectory()) this.#folder(path, 0);
      else this.#single(path);
    });
  }

  flush(folderId = this.#found.folderId): void {
    if (this.#found.paths.length > 0) this.#context.progress(this.#found);
    this.#found = { folderId, paths: [], stamps: [] };
  }

  #attempt(path: string, step: () => void): void {
    try {
      step();
    } catch (error) {
      const missing = errorCode(error) === 'ENOENT';
      // Node turns bytes that are not UTF-8 into U+FFFD, after which the name leads nowhere.
      const unnameable = missing && path.includes('\ufffd');
      const cause = unnameable ? 'Its name is not valid UTF-8. Rename it and scan again.' : describeError(error);
      this.result.failures.push({ path, error: cause, missing });
    }
  }

  #single(path: string): void {
    const isListed = this.#listed.has(dirname(path)) && isAudioName(basename(path)) && !this.#isExcluded(path);
    if (isListed || this.#singles.has(path)) return;
    this.#singles.add(path);
    this.#file(path);
  }

  #file(path: string): void {
    const stats = statSync(path);
    if (!stats.isFile()) throw new Error('This is not a regular file.');
    this.#found.stamps.push(stampOf(stats));
    if (this.#found.paths.push(path) === BATCH_FILES) this.flush();
  }

  #folder(path: string, level: number): void {
    if (this.#visits.has(path) || this.#context.isCancelled()) return;
    this.#visits.add(path);
    if (level > MAX_FOLDER_DEPTH) throw new Error(`Folders more than ${MAX_FOLDER_DEPTH} deep are not scanned.`);
    const entries = readdirSync(path, { withFileTypes: true });
    this.result.folders.push(path);
    if (entries.some((entry) => entry.name === IGNORE_MARKER)) return;
    this.#listed.add(path);
    const prefix = asPrefix(path);
    for (const entry of entries) {
      const entryPath = prefix + entry.name;
      if (!this.#isExcluded(entryPath)) this.#attempt(entryPath, () => this.#entry(entry, entryPath, level));
    }
  }

  #entry(entry: Dirent, path: string, level: number): void {
    const isLink = entry.isSymbolicLink();
    if (isLink && this.#depth === 'album') return;
    const real = (): string => (isLink ? realpathSync.native(path) : path);
    if (!(isLink ? leadsToFolder(path) : entry.isDirectory())) {
      if (!isAudioName(entry.name)) return;
      if (isLink) this.#single(real());
      else if (this.#singles.size === 0 || !this.#singles.has(path)) this.#file(path);
    } else if (isWalkedFolderName(entry.name) && (this.#depth === 'all' || (level === 0 && isDiscFolder(path)))) {
      const folder = real();
      // A link that leads back up is a loop, and following it would take in all the folder's neighbours too.
      if (!(isLink && asPrefix(dirname(path)).startsWith(asPrefix(folder)))) this.#folder(folder, level + 1);
    }
  }
}

function leadsToFolder(link: string): boolean {
  try {
    return statSync(link).isDirectory();
  } catch {
    return false;
  }
}

/** Finds the audio files under the targets, each once however it is reached, and reports them as `FoundFiles`. */
export function walk(request: WalkRequest, context: TaskContext): WalkResult {
  const walker = new Walk(request, context);
  for (const target of request.targets) walker.target(target);
  walker.flush();
  return walker.result;
}
