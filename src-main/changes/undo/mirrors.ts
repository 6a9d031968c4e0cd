import { basename, dirname } from 'node:path';
import { asPrefix, isWithin } from '../../base/paths.ts';
import type { Sighting } from './whereabouts.ts';

type Sign = 'audio' | 'inode';

/**
 * Recognises backups by their other files. After a move, a file's new neighbours are gone from the old place too; in a
 * backup, their originals are still there under the same names.
 */
export class Mirrors {
  readonly #files = new Map<string, Sighting>();
  readonly #below = new Map<string, Sighting[]>();
  readonly #verdicts = new Map<string, boolean>();

  add(file: Sighting): void {
    if (this.#files.has(file.path)) return;
    this.#files.set(file.path, file);
    this.#verdicts.clear();
    for (let path = file.path; dirname(path) !== path; path = dirname(path)) {
      const files = this.#below.get(dirname(path)) ?? [];
      this.#below.set(dirname(path), files);
      files.push(file);
    }
  }

  /**
   * Whether `path` lies in a backup of a folder that held `original`. The folders are compared from the files' own
   * upwards, for as long as their names agree. The sign `inode` asks for a backup that is made of hard links.
   */
  isInBackup(path: string, original: string, sign: Sign): boolean {
    const [copy, source] = [dirname(path), dirname(original)];
    if (copy === source) return false;
    const key = [copy, source, sign].join('\0');
    if (!this.#verdicts.has(key)) this.#verdicts.set(key, this.#mirrors(copy, source, sign));
    if (this.#verdicts.get(key)) return true;
    return basename(copy) === basename(source) && this.isInBackup(copy, source, sign);
  }

  /** Whether half the files of either folder, the one in question aside, are in the other too. */
  #mirrors(copy: string, source: string, sign: Sign): boolean {
    const [few, many] = [copy, source].sort((a, b) => this.#filesBelow(a).length - this.#filesBelow(b).length);
    const files = this.#filesBelow(few!).filter(({ path }) => !isWithin(many!, few!) || !isWithin(path, many!));
    const [from, to] = [asPrefix(few!), asPrefix(many!)];
    const doubled = files.filter((file) => {
      const other = this.#files.get(to + file.path.slice(from.length));
      return other?.audio === file.audio && other[sign] === file[sign];
    });
    return doubled.length > 0 && doubled.length * 2 >= files.length - Number(few === copy);
  }

  #filesBelow(folder: string): Sighting[] {
    return this.#below.get(folder) ?? [];
  }
}
