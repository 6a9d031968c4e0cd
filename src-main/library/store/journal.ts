import { dirname } from 'node:path';
import type { BatchView } from '../../../src-shared/commands/changes.ts';
import { isWithin } from '../../base/paths.ts';
import { Connection, IN_LIST } from './connection.ts';

export interface NewChange {
  batch: number;
  path: string;
  inode: string;
  audioBefore: string;
  audioAfter: string;
  record: Uint8Array;
}

export interface IntentRow {
  id: number;
  record: Uint8Array;
}

export interface TakeBackRow {
  change: number;
  path: string;
  /** The user has been told that it could not be taken back yet. */
  reported: 0 | 1;
}

/** A file's modification time matters only for a month, after which a damaged file no longer counts as unfinished. */
const OWN_WRITES_KEPT_MS = 60 * 24 * 60 * 60 * 1000;

/** A connection whose commits survive a power cut. Each waits for the disk, so this is for workers. */
export function durableConnection(path: string): Connection {
  const sql = new Connection(path);
  sql.database.pragma('synchronous = FULL');
  sql.database.pragma('fullfsync = ON');
  sql.database.pragma('checkpoint_fullfsync = ON');
  return sql;
}

/** The deepest folder that holds both. It is the empty string for paths on different drives. */
function commonFolder(folder: string, path: string): string {
  if (folder === '' || isWithin(path, folder)) return folder;
  return dirname(folder) === folder ? '' : commonFolder(dirname(folder), path);
}

/** Every write to the journal. The caller holds the writer's lock. */
export class JournalStore {
  readonly #sql: Connection;

  constructor(sql: Connection) {
    this.#sql = sql;
  }

  openBatch(kind: BatchView['kind']): number {
    this.dropEmptyBatches();
    this.#sql.run('DELETE FROM own_writes WHERE mtime_ms < ?', Date.now() - OWN_WRITES_KEPT_MS);
    return Number(this.#sql.run('INSERT INTO batches (kind, time_ms) VALUES (?, ?)', kind, Date.now()).lastInsertRowid);
  }

  /** Drops batches that came to nothing. The newest gives its number back, since nobody has seen it. */
  dropEmptyBatches(): void {
    this.#sql.transaction(() => {
      const sql = 'DELETE FROM batches WHERE files = 0 AND id NOT IN (SELECT batch_id FROM intents) RETURNING id';
      for (const id of this.#sql.column<number>(sql)) {
        this.#sql.run("UPDATE sqlite_sequence SET seq = seq - 1 WHERE name = 'batches' AND seq = ?", id);
      }
    });
  }

  intend(batch: number, path: string, record: Uint8Array): number {
    const sql = 'INSERT INTO intents (batch_id, path, record) VALUES (?, ?, ?)';
    return Number(this.#sql.run(sql, batch, path, record).lastInsertRowid);
  }

  hasIntents(): boolean {
    return this.#sql.value('SELECT 1 FROM intents LIMIT 1') !== undefined;
  }

  /** Whether a write is unsettled, or an album is only partly baked. */
  needsRecovery(): boolean {
    return this.hasIntents() || this.#sql.value('SELECT 1 FROM take_backs LIMIT 1') !== undefined;
  }

  hasIntentFor(path: string): boolean {
    return this.#sql.value('SELECT 1 FROM intents WHERE path = ?', path) !== undefined;
  }

  intents(): IntentRow[] {
    return this.#sql.statement<IntentRow>('SELECT id, record FROM intents ORDER BY id').all();
  }

  /** Notes that the user is told of this intent. Gives false if that has been noted before. */
  markReported(intent: number): boolean {
    return this.#sql.run('UPDATE intents SET reported = 1 WHERE id = ? AND reported = 0', intent).changes > 0;
  }

  dropIntent(id: number): void {
    this.#sql.run('DELETE FROM intents WHERE id = ?', id);
  }

  /** What this batch has done to the file so far. */
  changeIn(batch: number, path: string): { id: number; record: Uint8Array } | undefined {
    const sql =
      'SELECT id, record FROM changes INDEXED BY standing_by_path WHERE path = ? AND undone = 0 AND batch_id = ?';
    return this.#sql.statement<{ id: number; record: Uint8Array }>(sql).get(path, batch);
  }

  add(change: NewChange): void {
    this.#sql.run(
      `INSERT INTO changes (batch_id, path, inode, audio_before, audio_after, record)
       VALUES (:batch, :path, :inode, nullif(:audioBefore, :audioAfter), :audioAfter, :record)`,
      change,
    );
    const folder = this.#sql.value<string | null>('SELECT folder FROM batches WHERE id = ?', change.batch);
    const common = commonFolder(folder ?? dirname(change.path), change.path);
    this.#sql.run('UPDATE batches SET files = files + 1, folder = ? WHERE id = ?', common, change.batch);
  }

  amend(id: number, audioAfter: string, record: Uint8Array): void {
    this.#sql.run('UPDATE changes SET audio_after = ?, record = ? WHERE id = ?', audioAfter, record, id);
  }

  /** Remembers the modification time and size that a write left, and when another program last modified the file. */
  noteOwnWrite({ size, mtimeMs }: { size: number; mtimeMs: number }, earlierMtimeMs: number): void {
    const sql = 'INSERT OR REPLACE INTO own_writes (mtime_ms, size, earlier_mtime_ms) VALUES (?, ?, ?)';
    this.#sql.run(sql, Math.floor(mtimeMs), size, Math.floor(earlierMtimeMs));
  }

  addTakeBack(change: number): void {
    this.#sql.run('INSERT OR IGNORE INTO take_backs (change_id) VALUES (?)', change);
  }

  takeBacks(): TakeBackRow[] {
    const sql = 'SELECT change_id AS change, path, reported FROM take_backs JOIN changes ON id = change_id';
    return this.#sql.statement<TakeBackRow>(sql).all();
  }

  markTakeBacksReported(): void {
    this.#sql.run('UPDATE take_backs SET reported = 1 WHERE reported = 0');
  }

  /** Gives false if the change was not waiting to be taken back. */
  dropTakeBack(change: number): boolean {
    return this.#sql.run('DELETE FROM take_backs WHERE change_id = ?', change).changes > 0;
  }

  /** A change that was to be taken back leaves the history, since the user never had the bake that it was part of. */
  markUndone(id: number): void {
    if (this.dropTakeBack(id)) {
      const batch = this.#sql.value('DELETE FROM changes WHERE id = ? RETURNING batch_id', id);
      return void this.#sql.run('UPDATE batches SET files = files - 1 WHERE id = ?', batch);
    }
    const sql = 'UPDATE changes SET undone = 1 WHERE id = ? AND undone = 0 RETURNING batch_id';
    this.#sql.run('UPDATE batches SET undone_files = undone_files + 1 WHERE id = ?', this.#sql.value(sql, id) ?? null);
  }

  markSkipped(id: number): void {
    this.#sql.run('UPDATE changes SET skipped = 1 WHERE id = ?', id);
  }

  markWaiting(id: number, newerId: number): void {
    this.#sql.run('UPDATE changes SET skipped = 1, waits_for = ? WHERE id = ?', newerId, id);
  }

  noteMoved(ids: number[], path: string, inode: string): void {
    this.#sql.run(`UPDATE changes SET path = ?, inode = ? WHERE id ${IN_LIST}`, path, inode, JSON.stringify(ids));
  }

  /** Forgets the oldest batch, if it is no newer than `through`. One at a time keeps other writers from waiting long. */
  pruneOldest(through: number): boolean {
    return this.#sql.transaction(() => {
      const id = this.#sql.value<number | null>('SELECT min(id) FROM batches WHERE id <= ? AND files > 0', through);
      if (id === null) return false;
      this.#sql.run('DELETE FROM changes WHERE batch_id = ?', id);
      this.#sql.run('UPDATE batches SET files = 0, undone_files = 0, folder = NULL WHERE id = ?', id);
      this.#sql.run('DELETE FROM batches WHERE id = ? AND id NOT IN (SELECT batch_id FROM intents)', id);
      return true;
    });
  }
}
