import { clamp } from '../../src-shared/decibels.ts';
import type { Library } from '../library/library.ts';
import type { AudioKey, Measured } from '../library/store/measurements.ts';
import type { IndexedFile } from '../library/store/tracks.ts';

/** A file that was measured has its audio's key; one that failed has an error. */
export type FileEntry = Omit<IndexedFile, 'measurementId'> & { audio: AudioKey | null };

export function textOf({ fingerprint, stream }: AudioKey): string {
  return `${fingerprint}:${stream}`;
}

/** Each commit also makes the interface count the whole library again, so a larger one gets fewer. */
const COMMIT_MS = { least: 500, most: 3000, perTrack: 0.02 };
const COMMIT_FILES = 100;

/** Commits a scan's results in groups, since each commit rewrites a page of every index. A crash loses one group. */
export class IndexWriter {
  /** In the order in which they were written. */
  readonly trackIds: number[] = [];
  readonly newMeasurementIds = new Set<number>();
  readonly #library: Library;
  readonly #onCommit: () => void;
  readonly #measurements = new Map<string, [AudioKey, Measured]>();
  #files: FileEntry[] = [];
  #timer: NodeJS.Timeout | undefined;

  constructor(library: Library, onCommit: () => void) {
    this.#library = library;
    this.#onCommit = onCommit;
  }

  /** Whether this very scan has decoded the audio. */
  hasMeasured(audio: AudioKey): boolean {
    return this.#measurements.has(textOf(audio)) || this.newMeasurementIds.has(this.#idOf(audio) ?? 0);
  }

  addMeasurement(audio: AudioKey, measured: Measured): void {
    this.#measurements.set(textOf(audio), [audio, measured]);
  }

  addFile(file: FileEntry): void {
    if (this.#files.push(file) >= COMMIT_FILES) return this.commit();
    this.#timer ??= setTimeout(
      () => {
        try {
          this.commit();
        } catch {
          // The group is kept, and the scan's own next commit reports the cause.
        }
      },
      clamp((this.trackIds.at(-1) ?? 0) * COMMIT_MS.perTrack, COMMIT_MS.least, COMMIT_MS.most),
    );
  }

  commit(): void {
    const { sql, measurements, tracks } = this.#library;
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (this.#files.length === 0) return;
    const [measurementIds, trackIds] = sql.transaction(() => [
      [...this.#measurements.values()].map((entry) => measurements.put(...entry)),
      this.#files.map(({ audio, ...file }) => tracks.put({ ...file, measurementId: audio && this.#idOf(audio) })),
    ]);
    for (const id of measurementIds) this.newMeasurementIds.add(id);
    this.trackIds.push(...trackIds);
    this.#measurements.clear();
    this.#files = [];
    this.#onCommit();
  }

  #idOf(audio: AudioKey): number | null {
    return this.#library.measurements.byKey(audio)?.id ?? null;
  }
}
