import { basename, dirname } from 'node:path';
import { Problem } from '../../src-shared/problem.ts';
import { isRecent, OPEN_FOR_WRITING } from '../arrival/unfinished.ts';
import type { PathFailure } from '../library/report.ts';
import { JournalQueries } from '../library/store/journal-queries.ts';
import { ANALYZER_VERSION, type AudioKey, type Measured } from '../library/store/measurements.ts';
import { isWaiting, NO_STORED_GAIN, type Track } from '../library/track.ts';
import { NO_TAGS, type TrackTags } from '../metadata/track-tags.ts';
import { hasAudioExtension, mayBeSilentFilm } from './admission.ts';
import type { ExamineRequest } from './examine.ts';
import { textOf, type FileEntry, type IndexWriter } from './index-writer.ts';
import type { Listing } from './listing.ts';
import type { FileVersion } from './measure-file.ts';
import type { PendingFile } from './pending-file.ts';
import type { ScanParts } from './scan-parts.ts';
import type * as Tasks from './tasks.ts';

type Facts = Omit<FileEntry, 'audio' | 'error'>;

/** A file that changes while it is decoded gets this many tries, unless its writer is known to be still at work. */
const TRIES = 3;
const KEEPS_CHANGING = 'The file keeps changing, so it may still be arriving.';

function tagsOf(track: Track): TrackTags {
  const { title, artist, albumTitle, albumArtist, year, trackNumber, discNumber, discTotal, releaseId } = track;
  return { title, artist, albumTitle, albumArtist, year, trackNumber, discNumber, discTotal, releaseId };
}

/** The second pass of one scan: reads each file's audio, and measures it unless that has been done. */
export class FileIndexer {
  /** Files that were named, and are audio neither by their names nor by their bytes. No album misses them. */
  readonly rejected: PathFailure[] = [];
  readonly #parts: ScanParts;
  readonly #writer: IndexWriter;
  /** Two copies of the same audio may be in hand at once. */
  readonly #measuring = new Map<string, Promise<unknown>>();

  constructor(parts: ScanParts, writer: IndexWriter) {
    this.#parts = parts;
    this.#writer = writer;
  }

  /** Takes one of the bundles that `bundlesOf` makes, and tells the job of each file that it has finished. */
  async index(bundle: PendingFile[]): Promise<void> {
    const { job } = this.#parts;
    const examined = bundle.length > 1 ? await this.#readTogether(bundle) : undefined;
    for (const file of bundle) job.finishFile(await this.#indexFile(file, examined?.get(file)));
  }

  /** `isDone` says that a more urgent scan has measured it meanwhile. */
  #asItStands(file: PendingFile): { file: PendingFile; track: Track | undefined; isDone: boolean } {
    const track = file.state === 'waiting' ? this.#parts.library.tracks.byPath(file.path) : undefined;
    const isDone = track !== undefined && !isWaiting(track) && !file.remeasure;
    return { file: { ...file, listed: track && file.listed }, track, isDone };
  }

  #examineRequest({ path, state, listed }: PendingFile): ExamineRequest {
    const last = state === 'same' ? this.#parts.library.tracks.lastSeen(path) : undefined;
    return { path, last, listedStamp: listed?.stamp };
  }

  /** Examines and measures the files in two tasks. A file for which either fails is left to be read alone. */
  async #readTogether(bundle: PendingFile[]): Promise<Map<PendingFile, Tasks.Examination>> {
    const { tasks, job } = this.#parts;
    const examined = new Map<PendingFile, Tasks.Examination>();
    const due = bundle
      .map((pending) => ({ pending, ...this.#asItStands(pending) }))
      .filter(({ file, isDone }) => !isDone && file.error === undefined);
    try {
      const requests = due.map(({ file }) => this.#examineRequest(file));
      const examinations = await tasks('examineAll', requests, { signal: job.signal });
      const unmeasured: [AudioKey, FileVersion][] = [];
      for (const [index, { pending, file }] of due.entries()) {
        const found = examinations[index];
        if (!found) continue;
        examined.set(pending, found);
        const { fingerprint, stream, stamp, listing } = found;
        const version = { path: file.path, stamp, hints: (listing ?? file.listed!).hints };
        if (await this.#needsDecoding(file, found)) unmeasured.push([{ fingerprint, stream }, version]);
      }
      await this.#measureTogether(unmeasured);
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
    }
    return examined;
  }

  /** Passes over audio of which another copy is in hand. */
  async #measureTogether(unmeasured: [AudioKey, FileVersion][]): Promise<void> {
    const { tasks, job, settings } = this.#parts;
    const free = unmeasured.filter(
      ([audio]) => !this.#measuring.has(textOf(audio)) && !this.#writer.hasMeasured(audio),
    );
    const byKey = new Map(free.map((entry) => [textOf(entry[0]), entry]));
    if (byKey.size < 2) return;
    const entries = [...byKey.values()];
    const request = { files: entries.map(([, file]) => file), ffmpeg: settings.ffmpeg };
    const measuring = tasks('measureTogether', request, { signal: job.signal })
      .then((results) => {
        for (const [index, [audio]] of entries.entries())
          if (results[index]) this.#writer.addMeasurement(audio, results[index]);
      })
      .finally(() => byKey.forEach((_, key) => this.#measuring.delete(key)));
    for (const key of byKey.keys()) this.#measuring.set(key, measuring);
    await measuring;
  }

  /** Resolves to whether the file failed. */
  async #indexFile(pending: PendingFile, examined: Tasks.Examination | undefined): Promise<boolean> {
    const { job } = this.#parts;
    const { file, track, isDone } = this.#asItStands(pending);
    const { path, folderId, stamp } = file;
    let countedBytes = 0;
    const advanceTo = (share: number): void => {
      const bytes = Math.max(countedBytes, Math.min(1, share) * file.size);
      job.advance(bytes - countedBytes, path);
      countedBytes = bytes;
    };
    const facts: Facts = {
      path,
      folderId,
      stamp,
      format: 'other',
      tags: NO_TAGS,
      stored: NO_STORED_GAIN,
      unfinished: null,
    };
    advanceTo(0);
    try {
      if (isDone) return track!.error !== null;
      if (track && file.listed)
        Object.assign(facts, { format: track.format, tags: tagsOf(track), stored: track.stored });
      await this.#read(file, examined, facts, advanceTo);
      return false;
    } catch (error) {
      // Anything else is the library's own failure, which would be the same for every file.
      if (!(error instanceof Problem)) throw error;
      return this.#recordFailure(facts, error);
    } finally {
      advanceTo(1);
    }
  }

  /** Fills in `facts` as it learns them, so that a failure is stored with all that is known. */
  async #read(
    file: PendingFile,
    examined: Tasks.Examination | undefined,
    facts: Facts,
    advanceTo: (share: number) => void,
  ): Promise<void> {
    const { tasks, job } = this.#parts;
    const { path, listed } = file;
    const options = { signal: job.signal };
    if (file.error !== undefined) {
      facts.tags =
        (await tasks('tagsOfUnnameable', { folder: dirname(path), name: basename(path) }, options)) ?? NO_TAGS;
      throw new Problem('failed', file.error);
    }
    for (let tries = 1; ; tries++) {
      const found = tries === 1 && examined ? examined : await tasks('examine', this.#examineRequest(file), options);
      const { listing } = found;
      if (listing) Object.assign(facts, { format: listing.format, tags: listing.tags, stored: listing.stored });
      Object.assign(facts, {
        stamp: found.keptStamp,
        stored: found.stored,
        sketch: found.sketch,
        unfinished: this.#whyUnfinished(found),
      });

      const audio = { fingerprint: found.fingerprint, stream: found.stream };
      const changing = await this.#ensureMeasured(
        file,
        audio,
        { stamp: found.stamp, hints: (listing ?? listed!).hints },
        advanceTo,
      );
      if (!changing) return this.#writer.addFile({ ...facts, audio, error: null });
      if (tries < TRIES && !found.isOpenForWriting) continue;
      // These figures belong to no version of the file, so no fingerprint may lead to them.
      audio.fingerprint = `changing:${path}`;
      this.#writer.addMeasurement(audio, changing);
      const unfinished = facts.unfinished ?? KEEPS_CHANGING;
      return this.#writer.addFile({ ...facts, stamp: '', unfinished, audio, error: null });
    }
  }

  /** An old damaged file does not become a recent one by a write of Evengain's. */
  #whyUnfinished(found: Tasks.Examination): string | null {
    if (found.isOpenForWriting) return OPEN_FOR_WRITING;
    if (found.incompleteness === null) return null;
    const mtimeMs = new JournalQueries(this.#parts.library.sql).modifiedByOthersMs(found);
    return isRecent({ mtimeMs }) ? found.incompleteness : null;
  }

  #recordFailure(facts: Facts, { kind, message }: Problem): boolean {
    const { library, job } = this.#parts;
    const { path } = facts;
    if (kind === 'cancelled' || job.signal.aborted) return false;
    if (kind === 'no-audio' && mayBeSilentFilm(path)) {
      library.tracks.passOver(path, facts.stamp);
      return false;
    }
    if (facts.format === 'other' && !hasAudioExtension(path)) this.rejected.push({ path, error: message });
    else {
      // The file is not at fault for these. With no stamp, even an automatic scan tries it again.
      const stamp = kind === 'no-decoder' || kind === 'internal' ? '' : facts.stamp;
      this.#writer.addFile({ ...facts, tags: this.#bestTags(facts), stamp, audio: null, error: message });
    }
    return true;
  }

  /** A track that has gone bad stays in the album that it was in. */
  #bestTags({ path, tags }: Facts): TrackTags {
    const earlier = tags.albumTitle === null ? this.#parts.library.tracks.byPath(path) : undefined;
    return earlier ? tagsOf(earlier) : tags;
  }

  async #needsDecoding({ path, remeasure }: PendingFile, audio: AudioKey): Promise<boolean> {
    const { library, tasks, job } = this.#parts;
    const figures = library.measurements.byKey(audio);
    if (this.#writer.hasMeasured(audio)) return false;
    if (remeasure || !figures) return true;
    return figures.analyzerVersion < ANALYZER_VERSION && tasks('isSuspect', { path, figures }, { signal: job.signal });
  }

  /** Gives the figures, and stores none, if the file changed meanwhile. */
  async #ensureMeasured(
    file: PendingFile,
    audio: AudioKey,
    { stamp, hints }: Pick<Listing, 'stamp' | 'hints'>,
    advanceTo: (share: number) => void,
  ): Promise<Measured | null> {
    const { tasks, job, settings } = this.#parts;
    const onProgress = (seconds: unknown): void => advanceTo(Number(seconds) / (hints.declaredSeconds ?? Infinity));
    const measure = async (): Promise<Measured | null> => {
      if (!(await this.#needsDecoding(file, audio))) return null;
      const request = { path: file.path, stamp, hints, ffmpeg: settings.ffmpeg };
      const { measured, hasChanged } = await tasks('measure', request, { signal: job.signal, onProgress });
      if (!hasChanged) this.#writer.addMeasurement(audio, measured);
      return hasChanged ? measured : null;
    };
    const key = textOf(audio);
    while (this.#measuring.has(key)) await Promise.allSettled([this.#measuring.get(key)]);
    const measuring = measure().finally(() => this.#measuring.delete(key));
    this.#measuring.set(key, measuring);
    return measuring;
  }
}
