import { basename, dirname } from 'node:path';
import { Problem } from '../../src-shared/problem.ts';
import { OPEN_FOR_WRITING } from '../arrival/unfinished.ts';
import type { Library } from '../library/library.ts';
import type { PathFailure } from '../library/report.ts';
import type { Measured } from '../library/store/measurements.ts';
import { NO_STORED_GAIN } from '../library/track.ts';
import { NO_TAGS, type TrackTags } from '../metadata/track-tags.ts';
import type { Job } from '../pool/job.ts';
import type { TaskClient } from '../pool/worker-pool.ts';
import { hasAudioExtension, mayBeSilentFilm } from './admission.ts';
import type { FileEntry, IndexWriter } from './index-writer.ts';
import type * as Tasks from './tasks.ts';

export interface PendingFile {
  path: string;
  stamp: string;
  size: number;
  folderId: number | null;
  isNew: boolean;
  /** Its stamp proves that its audio is what the index holds. */
  isSame: boolean;
  remeasure: boolean;
  /** Why the walk could not even look at it. */
  error?: string;
}

export interface IndexerParts {
  library: Library;
  writer: IndexWriter;
  tasks: TaskClient<typeof Tasks>;
  job: Job;
  ffmpeg: string | null;
}

type Facts = Omit<FileEntry, 'fingerprint' | 'error'>;

/** A file that changes while it is decoded gets this many tries, unless its writer is known to be still at work. */
const TRIES = 3;
const KEEPS_CHANGING = 'The file keeps changing, so it may still be arriving.';

/** Takes files from probe to row, for one scan. */
export class FileIndexer {
  /** Files that were named, and are audio neither by their names nor by their bytes. No album misses them. */
  readonly rejected: PathFailure[] = [];
  readonly #parts: IndexerParts;
  /** Two copies of the same audio may be in hand at once. */
  readonly #measuring = new Map<string, Promise<unknown>>();

  constructor(parts: IndexerParts) {
    this.#parts = parts;
  }

  /** `isWanted` can turn a file down by its tags, before it is decoded. Resolves to whether the file failed. */
  async index(file: PendingFile, isWanted: (probe: Tasks.Probe) => boolean): Promise<boolean> {
    const { library, tasks, job, writer } = this.#parts;
    const { path, folderId } = file;
    let countedBytes = 0;
    const advanceTo = (share: number): void => {
      const bytes = Math.max(countedBytes, Math.min(1, share) * file.size);
      job.advance(bytes - countedBytes, path);
      countedBytes = bytes;
    };
    let facts: Facts = {
      path,
      folderId,
      stamp: file.stamp,
      format: 'other',
      tags: NO_TAGS,
      stored: NO_STORED_GAIN,
      unfinished: null,
    };
    advanceTo(0);
    try {
      if (file.error !== undefined) {
        const unnameable = { folder: dirname(path), name: basename(path) };
        facts.tags = (await tasks('tagsOfUnnameable', unnameable, { signal: job.signal })) ?? NO_TAGS;
        throw new Problem('failed', file.error);
      }
      for (let tries = 1; ; tries++) {
        const last = file.isSame ? library.tracks.lastSeen(path) : undefined;
        const probe = await tasks('probeKnown', { path, last }, { signal: job.signal });
        if (!isWanted(probe)) return false;
        const { keptStamp: stamp, format, tags, stored } = probe;
        facts = { path, folderId, stamp, format, tags, stored, unfinished: this.#whyUnfinished(probe) };
        const changing = await this.#ensureMeasured(file, probe, advanceTo);
        if (!changing) writer.addFile({ ...facts, fingerprint: probe.fingerprint, error: null });
        else if (tries < TRIES && !probe.isOpenForWriting) continue;
        else {
          // These figures belong to no version of the file, so no fingerprint may lead to them.
          const fingerprint = `changing:${path}`;
          writer.addMeasurement(fingerprint, changing);
          writer.addFile({
            ...facts,
            stamp: '',
            unfinished: facts.unfinished ?? KEEPS_CHANGING,
            fingerprint,
            error: null,
          });
        }
        return false;
      }
    } catch (error) {
      // Anything else is the library's own failure, which would be the same for every file.
      if (!(error instanceof Problem)) throw error;
      return this.#recordFailure(facts, error);
    } finally {
      advanceTo(1);
    }
  }

  #whyUnfinished({ isOpenForWriting, incompleteness }: Tasks.Probe): string | null {
    return isOpenForWriting ? OPEN_FOR_WRITING : incompleteness;
  }

  #recordFailure(facts: Facts, { kind, message }: Problem): boolean {
    const { library, job, writer } = this.#parts;
    const { path } = facts;
    if (kind === 'cancelled' || job.signal.aborted) return false;
    if (kind === 'no-audio' && mayBeSilentFilm(path)) {
      library.tracks.passOver(path, facts.stamp);
      return false;
    }
    if (facts.format === 'other' && !hasAudioExtension(path)) this.rejected.push({ path, error: message });
    else {
      // The file is not at fault for these. With no stamp, even an automatic scan tries it again.
      const stamp = kind === 'no-decoder' ? '' : facts.stamp;
      writer.addFile({ ...facts, tags: this.#bestTags(facts), stamp, fingerprint: null, error: message });
    }
    return true;
  }

  /** A track that has gone bad stays in the album that it was in. */
  #bestTags({ path, tags }: Facts): TrackTags {
    const earlier = tags.albumTitle === null ? this.#parts.library.tracks.byPath(path) : undefined;
    if (!earlier) return tags;
    const { title, artist, albumTitle, albumArtist, year, trackNumber, discNumber, discTotal, releaseId } = earlier;
    return { title, artist, albumTitle, albumArtist, year, trackNumber, discNumber, discTotal, releaseId };
  }

  #needsDecoding({ remeasure }: PendingFile, { fingerprint }: Tasks.Probe): boolean {
    const { library, writer } = this.#parts;
    if (writer.hasMeasured(fingerprint)) return false;
    return remeasure || library.measurements.byFingerprint(fingerprint) === undefined;
  }

  /** Gives the figures, and stores none, if the file changed meanwhile. */
  async #ensureMeasured(
    file: PendingFile,
    probe: Tasks.Probe,
    advanceTo: (share: number) => void,
  ): Promise<Measured | null> {
    const { tasks, job, writer, ffmpeg } = this.#parts;
    const { fingerprint, stamp, hints } = probe;
    while (this.#measuring.has(fingerprint)) await Promise.allSettled([this.#measuring.get(fingerprint)]);
    if (!this.#needsDecoding(file, probe)) return null;

    const onProgress = (seconds: unknown): void => advanceTo(Number(seconds) / (hints.declaredSeconds ?? Infinity));
    const measuring = tasks('measure', { path: file.path, stamp, hints, ffmpeg }, { signal: job.signal, onProgress });
    this.#measuring.set(fingerprint, measuring);
    try {
      const { measured, hasChanged } = await measuring;
      if (hasChanged) return measured;
      writer.addMeasurement(fingerprint, measured);
      return null;
    } finally {
      this.#measuring.delete(fingerprint);
    }
  }
}
