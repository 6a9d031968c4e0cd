import { IN_LIST, type Connection } from './connection.ts';

const COLUMNS = {
  offsetDb: 'offset_db',
  albumOffsetDb: 'album_offset_db',
  manualGroup: 'manual_group',
  single: 'single',
} as const;

/** What the user decided about tracks. A choice about an album or a folder is kept on each of its tracks. */
export class ChoiceStore {
  readonly #sql: Connection;

  constructor(sql: Connection) {
    this.#sql = sql;
  }

  set(trackIds: number[], choice: keyof typeof COLUMNS, value: number | null): void {
    const column = COLUMNS[choice];
    const ids = JSON.stringify(trackIds);
    this.#sql.transaction(() => {
      this.#sql.run(
        `INSERT INTO choices (path, measurement_id, ${column}) SELECT path, measurement_id, ? FROM tracks WHERE id ${IN_LIST}
         ON CONFLICT DO UPDATE SET ${column} = excluded.${column}, measurement_id = excluded.measurement_id`,
        value,
        ids,
      );
      this.#sql.run(`INSERT INTO mark_stale SELECT home FROM tracks WHERE id ${IN_LIST}`, ids);
    });
  }

  unusedGroup(): number {
    return (this.#sql.value<number | null>('SELECT max(manual_group) FROM choices') ?? 0) + 1;
  }

  /** Tracks that the user put in one album with any of these. */
  idsGroupedWith(ids: number[]): number[] {
    return this.#sql.column<number>(
      `SELECT t.id FROM choices JOIN tracks t USING (path) WHERE manual_group IN
         (SELECT manual_group FROM tracks JOIN choices USING (path) WHERE id ${IN_LIST} AND manual_group IS NOT NULL)`,
      JSON.stringify(ids),
    );
  }

  anyGroups(): boolean {
    return this.#sql.value('SELECT 1 FROM choices WHERE manual_group IS NOT NULL') !== undefined;
  }

  /** Hands the choices of files that are gone to those of the new tracks that have the same audio. */
  followMoves(newTrackIds: number[]): void {
    this.#sql.transaction(() => {
      const moves = this.#sql.statement<{ from: string; to: string; home: string }>(
        `SELECT c.path AS "from", t.path AS "to", t.home FROM tracks t JOIN choices c USING (measurement_id)
         WHERE t.id ${IN_LIST} AND c.path NOT IN (SELECT path FROM tracks)`,
      );
      for (const { from, to, home } of moves.all(JSON.stringify(newTrackIds))) {
        this.#sql.run('UPDATE OR IGNORE choices SET path = ? WHERE path = ?', to, from);
        this.#sql.run('INSERT INTO mark_stale VALUES (?)', home);
      }
      // A bake or a new rip gives a path other audio, which is what a later move must be recognised by.
      this.#sql.run(
        `UPDATE choices SET measurement_id = t.measurement_id FROM tracks t
         WHERE t.id ${IN_LIST} AND t.path = choices.path AND t.measurement_id IS NOT NULL`,
        JSON.stringify(newTrackIds),
      );
    });
  }
}
