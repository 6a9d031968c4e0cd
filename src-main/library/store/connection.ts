import type { Database, RunResult, Statement } from 'better-sqlite3';
import { asPrefix } from '../../base/paths.ts';
import { migrate } from '../migrations/migrate.ts';
import { openDatabase } from './sqlite-binary.ts';

/** The app and the command line share a library, and each holds the write lock for milliseconds at a time. */
const BUSY_TIMEOUT_MS = 30_000;

/** The engine has a worker make checkpoints long before the log is this large. */
const FORCED_CHECKPOINT_PAGES = 16_000;
const KEPT_LOG_BYTES = 32 * 1024 * 1024;

/** An open library database, migrated to the current format. */
export class Connection {
  readonly database: Database;
  readonly #statements = new Map<string, Statement>();
  readonly #transaction: (work: () => unknown) => unknown;

  constructor(path: string) {
    this.database = openDatabase(path, { timeout: BUSY_TIMEOUT_MS });
    try {
      this.database.pragma('synchronous = NORMAL');
      migrate(this.database);
      this.database.pragma('foreign_keys = ON');
      this.database.pragma(`wal_autocheckpoint = ${FORCED_CHECKPOINT_PAGES}`);
      this.database.pragma(`journal_size_limit = ${KEPT_LOG_BYTES}`);
    } catch (error) {
      this.database.close();
      throw error;
    }
    this.#transaction = this.database.transaction((work: () => unknown) => work()).immediate;
  }

  /** Prepared once for each text. Modes such as `pluck` stick to the statement, so use a text in one way only. */
  statement<Row = unknown>(sql: string): Statement<unknown[], Row> {
    let statement = this.#statements.get(sql);
    if (!statement) this.#statements.set(sql, (statement = this.database.prepare(sql)));
    return statement as Statement<unknown[], Row>;
  }

  run(sql: string, ...parameters: unknown[]): RunResult {
    return this.statement(sql).run(...parameters);
  }

  /** The first column of each row. */
  column<Value>(sql: string, ...parameters: unknown[]): Value[] {
    return this.statement<Value>(sql)
      .pluck()
      .all(...parameters);
  }

  /** The column `id` of each row. It comes as one JSON text, which for long lists is far quicker than a call a row. */
  ids(sql: string, ...parameters: unknown[]): number[] {
    return JSON.parse(
      this.value<string>(`SELECT json_group_array(id) FROM (${sql})`, ...parameters) ?? '[]',
    ) as number[];
  }

  value<Value>(sql: string, ...parameters: unknown[]): Value | undefined {
    return this.statement<Value>(sql)
      .pluck()
      .get(...parameters);
  }

  /** Takes the write lock at once, so that what `work` reads still holds when it writes. May be nested. */
  transaction<T>(work: () => T): T {
    return this.#transaction(work) as T;
  }

  /** Differs after another connection has committed. */
  outsideVersion(): number {
    return this.value<number>('PRAGMA data_version') ?? 0;
  }

  /** Pages of the write-ahead log that are not yet in the database itself. */
  pagesAwaitingCheckpoint(): number {
    const status = this.statement<{ log: number; checkpointed: number }>('PRAGMA wal_checkpoint(NOOP)').get();
    return status ? status.log - status.checkpointed : 0;
  }

  close(): void {
    this.database.close();
  }
}

/** SQL for a list of values that is bound as one JSON array. */
export const IN_LIST = 'IN (SELECT value FROM json_each(?))';

/** The paths below a folder are those between `from` and `until`, which an index can find. */
export function belowPath(folder: string): { from: string; until: string } {
  const from = asPrefix(folder);
  return { from, until: from.slice(0, -1) + String.fromCharCode(from.charCodeAt(from.length - 1) + 1) };
}
