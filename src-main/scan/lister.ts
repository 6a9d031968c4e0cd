import { batchesOf, pacer } from '../base/pacing.ts';
import type { Listing } from './listing.ts';
import type { PendingFile } from './pending-file.ts';
import type { ScanParts } from './scan-parts.ts';

/** Few enough for every worker to get a share of one album, and for the first albums to show at once. */
const FILES_IN_A_TASK = { least: 4, most: 32 };
const FILES_IN_A_COMMIT = 128;

/**
 * The first pass: enters new and changed files in the index by their tags and headers alone, as the walk finds them. A
 * file that gives neither is left for the measuring pass, which tells what it is.
 */
export class Lister {
  readonly #parts: ScanParts;
  readonly #pace = pacer();
  #listed: Promise<void> = Promise.resolve();

  constructor(parts: ScanParts) {
    this.#parts = parts;
  }

  add(files: PendingFile[]): void {
    if (files.length === 0) return;
    this.#listed = this.#listed.then(() => this.#list(files));
    // The caller hears of a failure from `done`.
    this.#listed.catch(() => undefined);
  }

  done(): Promise<void> {
    return this.#listed;
  }

  async #list(files: PendingFile[]): Promise<void> {
    const { tasks, job, lanes } = this.#parts;
    const size = Math.max(FILES_IN_A_TASK.least, Math.min(FILES_IN_A_TASK.most, Math.ceil(files.length / lanes)));
    let read: Read[] = [];
    await job.forEach(batchesOf(files, size), lanes, async (some) => {
      const paths = some.map(({ path }) => path);
      // A file that ends its worker will fail alone when it is measured.
      const listings = await tasks('list', paths, { signal: job.signal }).catch(() => []);
      for (const [index, file] of some.entries()) if (listings[index]) read.push({ file, listing: listings[index] });
      job.advance(0, paths[0]!);
      for (let count = some.length; count > 0; count--) job.finishFile(false);
      if (read.length < FILES_IN_A_COMMIT) return;
      this.#commit(read);
      read = [];
      await this.#pace();
    });
    this.#commit(read);
  }

  #commit(read: Read[]): void {
    const { library, libraryChanged } = this.#parts;
    if (read.length === 0) return;
    library.sql.transaction(() => {
      for (const { file, listing } of read) {
        const { stamp, keptStamp, format, tags, stored, hints } = listing;
        const { path, folderId } = file;
        const known = library.tracks.stampAt(path);
        // Another scan may have listed or even measured the file since the walk compared it with the index.
        const waiting = { path, folderId, stamp: keptStamp, format, tags, stored, measurementId: null, error: null };
        file.id =
          known && known.stamp !== file.indexedStamp ? known.id : library.tracks.put({ ...waiting, unfinished: null });
        file.state = 'waiting';
        if (known?.stamp === file.indexedStamp) file.listed = { stamp, hints };
      }
    });
    libraryChanged();
  }
}

interface Read {
  file: PendingFile;
  listing: Listing;
}
