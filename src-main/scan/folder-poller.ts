import { readdir } from 'node:fs/promises';
import { crc32 } from 'node:zlib';

const POLL_MS = 5000;
/** Ten thousand folders take about four minutes. */
const FOLDERS_IN_A_POLL = 200;

/** FAT and exFAT leave a folder's times as they are when a file is added, so the names are compared. */
async function namesChecksum(folder: string): Promise<number | null> {
  const names = await readdir(folder).catch(() => null);
  return names && crc32(names.sort().join('/'));
}

/** Notices files that come and go, and holds nothing open between two looks. */
export class FolderPoller {
  /** The folder that was looked at longest ago comes first. */
  readonly #checksums = new Map<string, number | null>();
  readonly #roots = new Set<string>();
  readonly #onChange: (folder: string) => void;
  #timer: NodeJS.Timeout | undefined;

  constructor(onChange: (folder: string) => void) {
    this.#onChange = onChange;
  }

  /** A root is looked at in every poll, since that is where a new album is most often put. */
  async add(folder: string, isRoot: boolean): Promise<void> {
    if (isRoot) this.#roots.add(folder);
    if (this.#checksums.has(folder)) return;
    this.#checksums.set(folder, null);
    const checksum = await namesChecksum(folder);
    if (this.#checksums.has(folder)) this.#checksums.set(folder, checksum);
    this.#timer ??= setTimeout(() => void this.#poll(), POLL_MS).unref();
  }

  delete(folder: string): void {
    this.#checksums.delete(folder);
    this.#roots.delete(folder);
  }

  async #poll(): Promise<void> {
    for (const folder of new Set([...this.#roots, ...this.#checksums.keys().take(FOLDERS_IN_A_POLL)])) {
      if (!this.#checksums.has(folder)) continue;
      const checksum = await namesChecksum(folder);
      const earlier = this.#checksums.get(folder);
      if (!this.#checksums.delete(folder)) continue;
      // A folder that is gone shows in its parent's names, and an unplugged drive is no change to its folders.
      this.#checksums.set(folder, checksum ?? earlier ?? null);
      if (checksum !== null && checksum !== earlier) this.#onChange(folder);
    }
    if (this.#checksums.size > 0) this.#timer?.refresh();
    else this.#timer = undefined;
  }
}
