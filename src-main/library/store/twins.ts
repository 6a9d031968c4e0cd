import { IN_LIST, type Connection } from './connection.ts';

/** Remembers when files with the same audio were seen side by side, which tells a copy from a move. */
export class TwinStore {
  readonly #sql: Connection;

  constructor(sql: Connection) {
    this.#sql = sql;
  }

  /** For each of these tracks' measurements that several tracks share, the paths of all of them. */
  pathsSharingAudioWith(trackIds: number[]): string[][] {
    const sql = `SELECT json_group_array(path) FROM tracks
      WHERE measurement_id IN (SELECT measurement_id FROM tracks WHERE id ${IN_LIST})
      GROUP BY measurement_id HAVING count(*) > 1`;
    return this.#sql.column<string>(sql, JSON.stringify(trackIds)).map((paths) => JSON.parse(paths) as string[]);
  }

  noteSeenTogether(paths: string[], timeMs: number): void {
    const sql = `INSERT INTO twins SELECT value, :timeMs, :timeMs FROM json_each(:paths) WHERE true
      ON CONFLICT DO UPDATE SET last_ms = :timeMs`;
    this.#sql.run(sql, { paths: JSON.stringify(paths), timeMs });
  }

  /** For two paths that have had the same audio: whether a scan found a file at both at one time. */
  coexisted(path: string, other: string): boolean {
    const sql = `SELECT 1 FROM twins a, twins b
      WHERE a.path = ? AND b.path = ? AND a.first_ms <= b.last_ms AND b.first_ms <= a.last_ms`;
    return path !== other && this.#sql.value(sql, path, other) !== undefined;
  }
}
