import { Problem } from '../../src-shared/problem.ts';
import type { Library } from '../library/library.ts';
import { NO_STORED_GAIN } from '../library/track.ts';
import { NO_TAGS } from '../metadata/track-tags.ts';
import type { Job } from '../pool/job.ts';
import type { TaskClient } from '../pool/worker-pool.ts';
import type { FileEntry, IndexWriter } from './index-writer.ts';
import type * as Tasks from './tasks.ts';

export interface PendingFile {
  path: string;
  stamp: string;
  size: number;
  folderId: number | null;
  isNew: boolean;
}

export interface IndexerParts {
  library: Library;
  writer: IndexWriter;
  tasks: TaskClient<typeof Tasks>;
  job: Job;
  ffmpeg: string | null;
}

type Facts = Omit<FileEntry, 'fingerprint' | 'error'>;

/** A file that is still being copied in gets this many tries. */
const TRIES = 3;

/** Takes files from probe to row, for one scan. */
export class FileIndexer {
  readonly #parts: IndexerParts;
  /** Two copies of the same audio may be in hand at once. */
  readonly #measuring = new Map<string, Promise<unknown>>();

  constructor(parts: IndexerParts) {
    this.#parts = parts;
  }

  /** `isWanted` can turn a file down by its tags, before it is decoded. Resolves to whether the file failed. */
  async index(file: PendingFile, isWanted: (probe: Tasks.Probe) => boolean): Promise<boolean> {
    const { tasks, job, writer } = this.#parts;
    const { path, folderId } = file;
    let countedBytes = 0;
    const advanceTo = (share: number): void => {
      const bytes = Math.max(countedBytes, Math.min(1, share) * file.size);
      job.advance(bytes - countedBytes, path);
      countedBytes = bytes;
    };
    let facts: Facts = { path, folderId, stamp: file.stamp, format: 'other', tags: NO_TAGS, stored: NO_STORED_GAIN };
    advanceTo(0);
    try {
      for (let tries = 0; tries < TRIES; tries++) {
        const probe = await tasks('probe', path, { signal: job.signal });
        if (!isWanted(probe)) return false;
        facts = { path, folderId, stamp: probe.stamp, format: probe.format, tags: probe.tags, stored: probe.stored };
        if (!(await this.#ensureMeasured(path, probe, advanceTo))) continue;
        writer.addFile({ ...facts, fingerprint: probe.fingerprint, error: null });
        return false;
      }
      throw new Problem('failed', 'The file kept changing while it was being measured.');
    } catch (error) {
      // Anything else is the library's own failure, which would be the same for every file.
      if (!(error instanceof Problem)) throw error;
      return this.#recordFailure(facts, error);
    } finally {
      advanceTo(1);
    }
  }

  #recordFailure(facts: Facts, { kind, message }: Problem): boolean {
    const { library, job, writer } = this.#parts;
    if (kind === 'cancelled' || job.signal.aborted) return false;
    if (kind === 'no-audio') {
      library.tracks.passOver(facts.path, facts.stamp);
      return false;
    }
    // With no stamp, even an automatic scan tries again.
    writer.addFile({ ...facts, stamp: kind === 'no-decoder' ? '' : facts.stamp, fingerprint: null, error: message });
    return true;
  }

  /** False if the file changed meanwhile. */
  async #ensureMeasured(path: string, probe: Tasks.Probe, advanceTo: (share: number) => void): Promise<boolean> {
    const { tasks, job, writer, ffmpeg } = this.#parts;
    const { fingerprint, stamp, hints } = probe;
    while (this.#measuring.has(fingerprint)) await Promise.allSettled([this.#measuring.get(fingerprint)]);
    if (writer.isMeasured(fingerprint)) return true;
    const onProgress = (seconds: unknown): void => advanceTo(Number(seconds) / (hints.declaredSeconds ?? Infinity));
    const measuring = tasks('measure', { path, stamp, hints, ffmpeg }, { signal: job.signal, onProgress });
    this.#measuring.set(fingerprint, measuring);
    try {
      const measured = await measuring;
      if (measured) writer.addMeasurement(fingerprint, measured);
      return measured !== null;
    } finally {
      this.#measuring.delete(fingerprint);
    }
  }
}
