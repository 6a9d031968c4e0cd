import { Problem } from '../../src-shared/problem.ts';
import type { Library } from '../library/library.ts';
import type { IndexedFile } from '../library/store/tracks.ts';
import { NO_STORED_GAIN, NO_TAGS } from '../library/track.ts';
import type { Job } from '../pool/job.ts';
import type { TaskClient } from '../pool/worker-pool.ts';
import type * as Tasks from './tasks.ts';

export interface PendingFile {
  path: string;
  stamp: string;
  size: number;
  folderId: number | null;
  isNew: boolean;
}

export type Indexing =
  | { result: 'indexed'; id: number; failed: boolean }
  /** No audio, not wanted, or cancelled. */
  | { result: 'left-out' };

/** A file that is still being copied in gets this many tries. */
const TRIES = 3;

/** Takes one file at a time from probe to row, for one scan. */
export class FileIndexer {
  readonly newMeasurementIds = new Set<number>();
  readonly #library: Library;
  readonly #tasks: TaskClient<typeof Tasks>;
  readonly #job: Job;
  readonly #ffmpeg: string | null;
  /** Two copies of the same audio may be in hand at once. */
  readonly #measuring = new Map<string, Promise<unknown>>();

  constructor(library: Library, tasks: TaskClient<typeof Tasks>, job: Job, ffmpeg: string | null) {
    this.#library = library;
    this.#tasks = tasks;
    this.#job = job;
    this.#ffmpeg = ffmpeg;
  }

  /** `isWanted` can turn a file down by its tags, before it is decoded. */
  async index(file: PendingFile, isWanted: (probe: Tasks.Probe) => boolean): Promise<Indexing> {
    const { path, folderId } = file;
    let countedBytes = 0;
    const advanceTo = (share: number): void => {
      const bytes = Math.max(countedBytes, Math.min(1, share) * file.size);
      this.#job.advance(bytes - countedBytes, path);
      countedBytes = bytes;
    };
    let facts = { stamp: file.stamp, format: 'other', tags: NO_TAGS, stored: NO_STORED_GAIN } as Pick<
      IndexedFile,
      'stamp' | 'format' | 'tags' | 'stored'
    >;
    advanceTo(0);
    try {
      for (let tries = 0; tries < TRIES; tries++) {
        const probe = await this.#tasks('probe', path, { signal: this.#job.signal });
        if (!isWanted(probe)) return { result: 'left-out' };
        facts = { stamp: probe.stamp, format: probe.format, tags: probe.tags, stored: probe.stored };
        const measurementId = await this.#measurementOf(path, probe, advanceTo);
        if (measurementId === null) continue;
        const id = this.#library.tracks.put({ path, folderId, ...facts, measurementId, error: null });
        return { result: 'indexed', id, failed: false };
      }
      throw new Problem('failed', 'The file kept changing while it was being measured.');
    } catch (error) {
      // Anything else is the library's own failure, which would be the same for every file.
      if (!(error instanceof Problem)) throw error;
      return this.#recordFailure({ path, folderId, ...facts }, error);
    } finally {
      advanceTo(1);
    }
  }

  #recordFailure(file: Omit<IndexedFile, 'measurementId' | 'error'>, { kind, message }: Problem): Indexing {
    if (kind === 'cancelled' || this.#job.signal.aborted) return { result: 'left-out' };
    if (kind === 'no-audio') {
      this.#library.tracks.passOver(file.path, file.stamp);
      return { result: 'left-out' };
    }
    // With no stamp, even an automatic scan tries again.
    const stamp = kind === 'no-decoder' ? '' : file.stamp;
    const id = this.#library.tracks.put({ ...file, stamp, measurementId: null, error: message });
    return { result: 'indexed', id, failed: true };
  }

  /** Null if the file changed meanwhile. */
  async #measurementOf(path: string, probe: Tasks.Probe, advanceTo: (share: number) => void): Promise<number | null> {
    const { fingerprint, stamp, hints } = probe;
    const { measurements } = this.#library;
    while (this.#measuring.has(fingerprint)) await Promise.allSettled([this.#measuring.get(fingerprint)]);
    const known = measurements.idOf(fingerprint);
    if (known !== undefined) return known;
    const onProgress = (seconds: unknown): void => advanceTo(Number(seconds) / (hints.declaredSeconds ?? Infinity));
    const request = { path, stamp, hints, ffmpeg: this.#ffmpeg };
    const measuring = this.#tasks('measure', request, { signal: this.#job.signal, onProgress });
    this.#measuring.set(fingerprint, measuring);
    try {
      const measured = await measuring;
      if (!measured) return null;
      const id = measurements.add(fingerprint, measured.measurement, measured.damage);
      this.newMeasurementIds.add(id);
      return id;
    } finally {
      this.#measuring.delete(fingerprint);
    }
  }
}
