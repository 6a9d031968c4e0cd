import { statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { Problem } from '../../src-shared/problem.ts';
import type { LeftOut } from '../../src-shared/report.ts';
import { sweepWriters } from '../arrival/writers.ts';
import { describeError, errorCode } from '../base/errors.ts';
import { entriesOf, type FolderEntry } from '../base/folder-entries.ts';
import { asPrefix } from '../base/paths.ts';
import { mayBePlaceholder } from '../base/placeholders.ts';
import { realPath } from '../base/real-path.ts';
import { isStampTrusted, stampOf } from '../base/stamp.ts';
import type { TaskContext } from '../base/supervision.ts';
import { isDiscFolder } from '../library/disc-names.ts';
import type { PathFailure } from '../library/report.ts';
import {
  excluder,
  IGNORE_MARKER,
  isAudioName,
  isHidden,
  isLitter,
  isRecycleBin,
  MAX_FOLDER_DEPTH,
} from './admission.ts';
import { LEFT_OUT, mayHoldMusic, whyFileIsLeftOut } from './left-out.ts';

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
  /** The places in those lists of files whose stamp proves nothing, since the file system cannot keep one. */
  untrusted: number[];
  /** Likewise, of files that another program has open for writing. */
  open: number[];
  /** Likewise, of files that may have to be downloaded to be read. */
  placeholders: number[];
}

export interface WalkFailure extends PathFailure {
  /** Nothing is there. */
  missing: boolean;
  /** A `track` is an audio file that its folder lists. `other` is anything that no album can miss. */
  kind: 'track' | 'folder' | 'other';
  folderId: number | null;
}

export interface WalkResult {
  failures: WalkFailure[];
  leftOut: LeftOut[];
  folders: string[];
}

const BATCH_FILES = 1000;
/** On a slow drive the files are handed over in smaller batches, so that the first albums show at once. */
const BATCH_MS = 200;

const NOT_UTF8 =
  'Its name is not valid UTF-8. Rename it and scan again; ' +
  '"convmv -f latin1 -t utf8 -r --notest FOLDER" renames all such files in a folder.';
const CUE_SHEET = 'Cue sheets are not read. Name the audio file, which is measured as one track.';

/** Node turns bytes that are not UTF-8 into U+FFFD, after which the name leads nowhere. */
function isUnnameable(path: string): boolean {
  return path.includes('\ufffd');
}

function noFiles(folderId: number | null): FoundFiles {
  return { folderId, paths: [], stamps: [], untrusted: [], open: [], placeholders: [] };
}

class Walk {
  readonly result: WalkResult = { failures: [], leftOut: [], folders: [] };
  readonly #visits = new Set<string>();
  /** The folders whose audio files are taken. To remember each file would cost a tenth of the walk's time. */
  readonly #listed = new Set<string>();
  /** The files that were named or reached through a link. */
  readonly #singles = new Set<string>();
  readonly #depth: WalkRequest['depth'];
  readonly #isExcluded: (path: string) => boolean;
  readonly #context: TaskContext;
  /** A sweep of all open files is costly, and many walks meet no file. */
  #isOpenForWriting: ReturnType<typeof sweepWriters> | undefined;
  #found = noFiles(null);
  #flushedMs = performance.now();

  constructor({ depth, exclude }: WalkRequest, context: TaskContext) {
    this.#depth = depth;
    this.#isExcluded = excluder(exclude);
    this.#context = context;
  }

  /** A file that is named is tried whatever its extension. */
  target({ path, folderId }: WalkTarget): void {
    if (folderId !== this.#found.folderId) this.flush(folderId);
    if (this.#isExcluded(path)) return this.#leaveOut(path, LEFT_OUT.excluded);
    try {
      if (statSync(path).isDirectory()) this.#folder(path, 0);
      else if (/\.cue$/i.test(path)) throw new Problem('refused', CUE_SHEET);
      else this.#single(path);
    } catch (error) {
      const isThere = isUnnameable(path) || !['ENOENT', 'ENOTDIR'].includes(errorCode(error) ?? '');
      const kind = this.#visits.has(path) || (isThere && this.#depth === 'album') ? 'folder' : 'other';
      this.#fail(path, error, kind);
    }
  }

  flush(folderId = this.#found.folderId): void {
    if (this.#found.paths.length > 0) this.#context.progress(this.#found);
    this.#found = noFiles(folderId);
    this.#flushedMs = performance.now();
  }

  /** What was passed over in one place may have been named, or reached through a link. */
  finish(): WalkResult {
    this.flush();
    const leftOut = this.result.leftOut.filter(({ path }) => !this.#listed.has(path) && !this.#singles.has(path));
    return { ...this.result, leftOut };
  }

  #fail(path: string, error: unknown, kind: WalkFailure['kind']): void {
    const isGone = errorCode(error) === 'ENOENT';
    const missing = isGone && !isUnnameable(path);
    const cause = isGone && !missing ? NOT_UTF8 : describeError(error);
    this.result.failures.push({ path, error: cause, missing, kind, folderId: this.#found.folderId });
  }

  #leaveOut(path: string, reason: string | null): void {
    if (reason !== null && this.#depth === 'all') this.result.leftOut.push({ path, reason });
  }

  #leaveOutFolder(path: string, reason: string): void {
    if (this.#depth === 'all' && mayHoldMusic(path)) this.#leaveOut(path, reason);
  }

  #single(path: string): void {
    const isListed = this.#listed.has(dirname(path)) && isAudioName(basename(path)) && !this.#isExcluded(path);
    if (isListed || this.#singles.has(path)) return;
    this.#singles.add(path);
    this.#file(path);
  }

  #file(path: string): void {
    const stats = statSync(path);
    if (!stats.isFile()) throw new Problem('failed', 'This is not a regular file.');
    const { untrusted, open, placeholders, stamps } = this.#found;
    if (!isStampTrusted(path, stats)) untrusted.push(stamps.length);
    this.#isOpenForWriting ??= sweepWriters();
    if (this.#isOpenForWriting(path, stats)) open.push(stamps.length);
    if (mayBePlaceholder(stats)) placeholders.push(stamps.length);
    stamps.push(stampOf(stats));
    if (this.#found.paths.push(path) === BATCH_FILES) this.flush();
  }

  #folder(path: string, level: number): void {
    if (this.#visits.has(path) || this.#context.isCancelled()) return;
    this.#visits.add(path);
    if (level > MAX_FOLDER_DEPTH)
      throw new Problem('refused', `Folders more than ${MAX_FOLDER_DEPTH} deep are not scanned.`);
    const entries = entriesOf(path);
    this.result.folders.push(path);
    if (entries.some((entry) => entry.name === IGNORE_MARKER)) return this.#leaveOutFolder(path, LEFT_OUT.ignored);
    this.#listed.add(path);
    const prefix = asPrefix(path);
    for (const entry of entries) {
      const entryPath = prefix + entry.name;
      const isLink = entry.isSymbolicLink();
      if (isLink && this.#depth === 'album') continue;
      const isFolder = isLink ? leadsToFolder(entryPath) : entry.isDirectory();
      try {
        if (isFolder) this.#folderEntry(entry, entryPath, level);
        else this.#fileEntry(entry, entryPath);
      } catch (error) {
        // What was deleted since the folder was listed is simply gone.
        const hasVanished = errorCode(error) === 'ENOENT' && !isLink && !isUnnameable(entryPath);
        if (!hasVanished) this.#fail(entryPath, error, isFolder ? 'folder' : 'track');
      }
    }
    if (performance.now() - this.#flushedMs > BATCH_MS) this.flush();
  }

  #fileEntry(entry: FolderEntry, path: string): void {
    if (!isAudioName(entry.name)) {
      const reason = whyFileIsLeftOut(entry.name);
      if (reason !== null && !this.#isExcluded(path)) this.#leaveOut(path, reason);
    } else if (this.#isExcluded(path)) this.#leaveOut(path, LEFT_OUT.excluded);
    else if (entry.isSymbolicLink()) this.#single(realPath(path));
    else if (this.#singles.size === 0 || !this.#singles.has(path)) this.#file(path);
  }

  #folderEntry(entry: FolderEntry, path: string, level: number): void {
    if (isLitter(entry.name)) return;
    if (this.#isExcluded(path)) return this.#leaveOutFolder(path, LEFT_OUT.excluded);
    if (isHidden(entry.name)) return this.#leaveOutFolder(path, LEFT_OUT.hiddenFolder);
    if (isRecycleBin(path)) return this.#leaveOutFolder(path, LEFT_OUT.recycleBin);
    if (this.#depth === 'album' && (level > 0 || !isDiscFolder(path))) return;
    const isLink = entry.isSymbolicLink();
    const folder = isLink ? realPath(path) : path;
    // A link that leads back up is a loop, and following it would take in all the folder's neighbours too.
    if (!(isLink && asPrefix(dirname(path)).startsWith(asPrefix(folder)))) this.#folder(folder, level + 1);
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
  return walker.finish();
}
