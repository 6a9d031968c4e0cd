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

/** A connection whose commits survive a power cut. Each waits for the disk, so this is for workers. */
export function durableConnection(path: string): Connection {
  const sql = new Connection(path);
  sql.database.pragma('synchronous = FULL');
  sql.database.pragma('fullfsync = ON');
  sql.database.pragma('checkpoint_fullfsync = ON');
  return sql;
}

/** Empty for files on different drives. */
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

  hasIntentFor(path: string): boolean {
    return this.#sql.value('SELECT 1 FROM intents WHERE path = ?', path) !== undefined;
  }

  intents(): IntentRow[] {
    return this.#sql.statement<IntentRow>('SELECT id, record FROM intents ORDER BY id').all();
  }

  /** True the first time only. */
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

  amend(id: number, record: Uint8Array): void {
    this.#sql.run('UPDATE changes SET record = ? WHERE id = ?', record, id);
  }

  markUndone(id: number): void {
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
