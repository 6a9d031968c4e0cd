import { IN_LIST, type Connection } from './connection.ts';

const COLUMNS = {
  offsetDb: 'offset_db',
  albumOffsetDb: 'album_offset_db',
  manualGroup: 'manual_group',
  single: 'single',
} as const;

export interface PossibleMove {
  from: string;
  to: string;
  trackId: number;
}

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
        `INSERT INTO choices (path, measurement_id, ${column}, changed_ms) SELECT path, measurement_id, ?, ? FROM tracks WHERE id ${IN_LIST}
         ON CONFLICT DO UPDATE SET ${column} = excluded.${column}, measurement_id = excluded.measurement_id,
          changed_ms = excluded.changed_ms`,
        value,
        Date.now(),
        ids,
      );
      this.#sql.run(`INSERT INTO mark_stale SELECT home FROM tracks WHERE id ${IN_LIST}`, ids);
    });
  }

  unusedGroup(): number {
    return (this.#sql.value<number | null>('SELECT max(manual_group) FROM choices') ?? 0) + 1;
  }

  /** The homes of the tracks that the user put in one album with any track in these homes. */
  homesGroupedWith(homes: string[]): string[] {
    return this.#sql.column<string>(
      `SELECT DISTINCT home FROM choices JOIN tracks USING (path) WHERE manual_group IN
        (SELECT manual_group FROM tracks JOIN choices USING (path) WHERE home ${IN_LIST} AND manual_group IS NOT NULL)`,
      JSON.stringify(homes),
    );
  }

  anyGroups(): boolean {
    return this.#sql.value('SELECT 1 FROM choices WHERE manual_group IS NOT NULL') !== undefined;
  }

  /** A bake or a new rip gives a path other audio, which is what a later move must be recognised by. */
  noteAudioOf(trackIds: number[]): void {
    this.#sql.run(
      `UPDATE choices SET measurement_id = t.measurement_id FROM tracks t
      WHERE t.id ${IN_LIST} AND t.path = choices.path AND t.measurement_id IS NOT NULL`,
      JSON.stringify(trackIds),
    );
  }

  /** Each track that has the audio of a choice made at another path, and no choice of its own that is as new. Of all, unless given. */
  possibleMoves(trackIds?: number[]): PossibleMove[] {
    const pairs = trackIds
      ? `json_each(?) CROSS JOIN tracks t ON t.id = value CROSS JOIN choices c`
      : 'choices c CROSS JOIN tracks t';
    const sql = `SELECT c.path AS "from", t.path AS "to", t.id AS trackId
      FROM ${pairs} ON c.measurement_id = t.measurement_id LEFT JOIN choices own ON own.path = t.path
      WHERE t.path <> c.path AND (own.path IS NULL OR own.changed_ms < c.changed_ms)`;
    return this.#sql.statement<PossibleMove>(sql).all(...(trackIds ? [JSON.stringify(trackIds)] : []));
  }

  /** The old path keeps its choices for as long as it has a track, since its drive may come back there. */
  follow({ from, to, trackId }: PossibleMove): void {
    this.#sql.transaction(() => {
      this.#sql.run(
        `INSERT OR REPLACE INTO choices SELECT ?, measurement_id, offset_db, album_offset_db, manual_group, single, changed_ms
        FROM choices WHERE path = ?`,
        to,
        from,
      );
      this.#sql.run('DELETE FROM choices WHERE path = ? AND path NOT IN (SELECT path FROM tracks)', from);
      this.#sql.run('INSERT INTO mark_stale SELECT home FROM tracks WHERE id = ?', trackId);
    });
  }
}
