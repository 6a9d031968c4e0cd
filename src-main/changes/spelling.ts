// Many file systems open a file by a name that differs from its own in case or Unicode form.

import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { realPath } from '../base/real-path.ts';
import { orNull } from './write/disk.ts';

export function differsAtMostInSpelling(name: string, other: string): boolean {
  return name.normalize().toUpperCase() === other.normalize().toUpperCase();
}

/** Listing a large folder is slow, and needless where no other spelling opens the file. */
function mayBeSpelledOtherwise(folder: string, name: string): boolean {
  const variants = new Set([name.toUpperCase(), name.toLowerCase(), name.normalize('NFC'), name.normalize('NFD')]);
  variants.delete(name);
  return variants.values().some((variant) => existsSync(join(folder, variant)));
}

/** Finds how the disk spells paths. It remembers the folders that it has read, so it must not be kept for long. */
export class Speller {
  readonly #spelled = new Map<string, string>();
  readonly #listings = new Map<string, string[]>();

  /** Null if the path leads nowhere, or through a symbolic link to a file of another name. */
  spell(path: string): string | null {
    const real = orNull(() => realPath(path));
    if (real === null || !differsAtMostInSpelling(real, path)) return null;
    // Windows and macOS give the real path as it is stored. Linux gives it as it was asked for.
    return process.platform === 'linux' ? this.#asListed(real) : real;
  }

  #asListed(path: string): string {
    if (dirname(path) === path) return path;
    let spelled = this.#spelled.get(path);
    if (spelled === undefined) {
      const folder = this.#asListed(dirname(path));
      spelled = join(folder, this.#nameIn(folder, basename(path)));
      this.#spelled.set(path, spelled);
    }
    return spelled;
  }

  #nameIn(folder: string, name: string): string {
    if (!this.#listings.has(folder) && !mayBeSpelledOtherwise(folder, name)) return name;
    const names = this.#listings.get(folder) ?? orNull(() => readdirSync(folder)) ?? [];
    this.#listings.set(folder, names);
    return names.includes(name) ? name : (names.find((listed) => differsAtMostInSpelling(listed, name)) ?? name);
  }
}
