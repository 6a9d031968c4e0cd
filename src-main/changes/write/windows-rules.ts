import { readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { stampOf } from '../../base/stamp.ts';

/** What `icacls` prints for a path or a pattern, or null if it fails. */
export type RuleLister = (pattern: string) => string | null;

interface FolderListing {
  folder: string;
  madeMs: number;
  /** Taken before the listing. A change to a file's rules changes its stamp. */
  stamps: Map<string, string | undefined>;
  /** Empty unless every file in the folder has inherited rules only. */
  text: string;
}

const FRESH_MS = 5000;
/** Listing a larger folder could take longer than the writes that it serves. */
const MOST_ENTRIES = 500;

/** A rule that comes from the folder is marked `(I)`. */
function hasOwnRule(listing: string): boolean {
  return /:\((?!I\))/.test(listing);
}

function stampAt(path: string): string | undefined {
  try {
    return stampOf(statSync(path));
  } catch {
    return undefined;
  }
}

/** Tells whether a file has only the access rules that a new file beside it would get, with one process for a folder. */
export class InheritedRules {
  readonly #list: RuleLister;
  #latest: FolderListing | undefined;

  constructor(list: RuleLister) {
    this.#list = list;
  }

  areAllOf(path: string): boolean {
    const folder = dirname(path);
    if (this.#latest?.folder !== folder || performance.now() - this.#latest.madeMs > FRESH_MS)
      this.#latest = this.#listFolder(folder);
    const { stamps, text } = this.#latest;
    const stamp = stampAt(path);
    // A name that the console's code page garbles is not found in the text, and is asked about alone.
    if (stamp !== undefined && stamps.get(path) === stamp && text.includes(`${path} `)) return true;
    const listing = this.#list(path);
    return listing !== null && !hasOwnRule(listing);
  }

  #listFolder(folder: string): FolderListing {
    const names = readdirSync(folder);
    const paths = names.length > MOST_ENTRIES ? [] : names.map((name) => join(folder, name));
    const stamps = new Map(paths.map((path) => [path, stampAt(path)]));
    const listing = paths.length > 0 ? this.#list(join(folder, '*')) : null;
    return { folder, madeMs: performance.now(), stamps, text: listing === null || hasOwnRule(listing) ? '' : listing };
  }
}
