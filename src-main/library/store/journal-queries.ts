import type { BatchView } from '../../../src-shared/commands/changes.ts';
import type { Format } from '../../../src-shared/formats.ts';
import { asPrefix } from '../../base/paths.ts';
import type { Sketch } from '../../tags/sketch.ts';
import { IN_LIST, type Connection } from './connection.ts';
import { withSketch } from './tracks.ts';

/** A change that has not been undone. */
export interface StandingChange {
  id: number;
  batch: number;
  path: string;
  inode: string;
  audioBefore: string;
  audioAfter: string;
  /** An undo has had to leave it, and has told the user so. */
  skipped: 0 | 1;
  /** The newer change of the same file, whose undo is to take this one back too. */
  waitsFor: number | null;
}

export interface ChangeRow {
  batch: number;
  path: string;
  undone: 0 | 1;
  record: Uint8Array;
}

/** A standing change that shifted a file's audio. */
export interface BakeRow {
  id: number;
  kind: BatchView['kind'];
  audioBefore: string;
  record: Uint8Array;
}

/** What the index last saw at a path. */
export interface IndexedAudio {
  stamp: string;
  format: Format;
  audio: string;
  unfinished: string | null;
  sketch?: Sketch;
}

const BATCHES = `SELECT id, kind, strftime('%Y-%m-%dT%H:%M:%fZ', time_ms / 1000.0, 'unixepoch') AS time, folder, files,
  undone_files AS undoneFiles FROM batches WHERE files > 0`;
const CHANGES = 'SELECT batch_id AS batch, path, undone, record FROM changes';

export class JournalQueries {
  readonly #sql: Connection;

  constructor(sql: Connection) {
    this.#sql = sql;
  }

  batchCount(): number {
    return this.#sql.value<number>('SELECT count(*) FROM batches WHERE files > 0') ?? 0;
  }

  /** Newest first. */
  batches(offset: number, limit = -1): BatchView[] {
    return this.#sql.statement<BatchView>(`${BATCHES} ORDER BY id DESC LIMIT ? OFFSET ?`).all(limit, offset);
  }

  batch(id: number): BatchView | undefined {
    return this.#sql.statement<BatchView>(`${BATCHES} AND id = ?`).get(id);
  }

  /** Newest first. */
  standingBatches(): number[] {
    return this.#sql.column<number>('SELECT id FROM batches WHERE undone_files < files ORDER BY id DESC');
  }

  changeIds(batch: number, offset = 0, limit = -1): number[] {
    const sql = 'SELECT id FROM changes WHERE batch_id = ? ORDER BY id LIMIT ? OFFSET ?';
    return this.#sql.column<number>(sql, batch, limit, offset);
  }

  change(id: number): ChangeRow | undefined {
    return this.#sql.statement<ChangeRow>(`${CHANGES} WHERE id = ?`).get(id);
  }

  /** Oldest first. */
  standingWith(column: 'id' | 'path' | 'audio_after', values: (string | number)[]): StandingChange[] {
    const sql = `
      SELECT id, batch_id AS batch, path, inode, coalesce(audio_before, audio_after) AS audioBefore,
        audio_after AS audioAfter, skipped, waits_for AS waitsFor
      FROM changes WHERE undone = 0 AND ${column} ${IN_LIST} ORDER BY id`;
    return this.#sql.statement<StandingChange>(sql).all(JSON.stringify(values));
  }

  /** The newest standing bake or unbake that gave this audio, among the changes older than `before`. */
  bakeLeadingTo(audio: string, before = Number.MAX_SAFE_INTEGER): BakeRow | undefined {
    const sql = `
      SELECT c.id, kind, audio_before AS audioBefore, record
      FROM changes c INDEXED BY standing_by_audio JOIN batches b ON b.id = batch_id
      WHERE undone = 0 AND audio_after = ? AND audio_before IS NOT NULL AND c.id < ? ORDER BY c.id DESC LIMIT 1`;
    return this.#sql.statement<BakeRow>(sql).get(audio, before);
  }

  /** Those of the paths that have an unsettled write, or a bake that is still to be taken back. */
  awaitingRecovery(paths: string[]): string[] {
    const sql = `
      SELECT path FROM (SELECT path FROM intents UNION ALL SELECT path FROM take_backs CROSS JOIN changes ON id = change_id)
      WHERE path ${IN_LIST}`;
    return this.#sql.column<string>(sql, JSON.stringify(paths));
  }

  /** When a file was last modified, if Evengain's own writes are not counted. */
  modifiedByOthersMs({ size, mtimeMs }: { size: number; mtimeMs: number }): number {
    const sql = 'SELECT earlier_mtime_ms FROM own_writes WHERE mtime_ms = ? AND size = ?';
    return this.#sql.value<number>(sql, Math.floor(mtimeMs), size) ?? mtimeMs;
  }

  /** The next paths below a folder that have a standing change, in order. */
  standingPathsBelow(folder: string, after: string | undefined, limit: number): string[] {
    const from = asPrefix(folder);
    const sql = 'SELECT DISTINCT path FROM changes WHERE undone = 0 AND path > ? AND path < ? ORDER BY path LIMIT ?';
    return this.#sql.column<string>(sql, after ?? from, `${from}\u{10ffff}`, limit);
  }

  /** Counts a track that has a standing change, or whose audio has one at a path that no longer holds it. */
  undoableCount(trackIds: number[]): number {
    const sql = `
      SELECT count(*) FROM tracks t LEFT JOIN measurements m ON m.id = t.measurement_id
      WHERE t.id ${IN_LIST} AND (
        EXISTS (SELECT 1 FROM changes c WHERE c.undone = 0 AND c.path = t.path) OR
        EXISTS (SELECT 1 FROM changes c WHERE c.undone = 0 AND c.audio_after = m.fingerprint AND NOT EXISTS (
          SELECT 1 FROM tracks old LEFT JOIN folders f ON f.id = old.folder_id
          WHERE old.path = c.path AND old.measurement_id = m.id AND f.offline IS NOT 1)))`;
    return this.#sql.value<number>(sql, JSON.stringify(trackIds)) ?? 0;
  }

  indexedAudio(path: string): IndexedAudio | undefined {
    const sql = `
      SELECT stamp, format, fingerprint AS audio, unfinished, sketch
      FROM tracks JOIN measurements m ON m.id = measurement_id WHERE path = ?`;
    return withSketch(this.#sql.statement(sql).get(path));
  }

  indexedPathsWith(audio: string[]): string[] {
    const sql = `SELECT path FROM tracks WHERE measurement_id IN (SELECT id FROM measurements WHERE fingerprint ${IN_LIST})`;
    return this.#sql.column<string>(sql, JSON.stringify(audio));
  }

  /** Tracks that were named one by one, and lie in no folder of the library. */
  unlistedPaths(): string[] {
    return this.#sql.column<string>('SELECT path FROM tracks WHERE folder_id IS NULL');
  }
}
