import type { BatchView } from '../../../src-shared/commands/changes.ts';
import { asPrefix } from '../../base/paths.ts';
import { IN_LIST, type Connection } from './connection.ts';

/** A change that has not been undone. */
export interface StandingChange {
  id: number;
  batch: number;
  path: string;
  inode: string;
  audioBefore: string;
  audioAfter: string;
  skipped: 0 | 1;
  waitsFor: number | null;
}

export interface ChangeRow {
  batch: number;
  path: string;
  undone: 0 | 1;
  record: Uint8Array;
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
      FROM changes WHERE undone = 0 AND ${column} ${IN_LIST} ORDER BY batch_id`;
    return this.#sql.statement<StandingChange>(sql).all(JSON.stringify(values));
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

  /** The audio that the index last saw at this path, and the file's stamp at that time. */
  indexedAudio(path: string): { stamp: string; audio: string } | undefined {
    const sql = `
      SELECT stamp, fingerprint AS audio FROM tracks JOIN measurements m ON m.id = measurement_id WHERE path = ?`;
    return this.#sql.statement<{ stamp: string; audio: string }>(sql).get(path);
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
