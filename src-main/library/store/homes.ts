import { IN_LIST, type Connection } from './connection.ts';

export type HomeKey = [titleKey: string, home: string];

/** Finds the homes that have something in common with others. */
export class HomeStore {
  readonly #sql: Connection;

  constructor(sql: Connection) {
    this.#sql = sql;
  }

  /** Those anywhere that share an album title with one of these. */
  withTitlesOf(homes: string[]): string[] {
    const sql = `SELECT DISTINCT home FROM tracks WHERE title_key IN
      (SELECT title_key FROM tracks WHERE home ${IN_LIST} AND title_key <> '')`;
    return this.#sql.column<string>(sql, JSON.stringify(homes));
  }

  /** Those with a numbered disc of an album title that one of these has a numbered disc of. */
  withDiscsOfTitlesIn(homes: string[]): HomeKey[] {
    const sql = `SELECT DISTINCT title_key, home FROM tracks INDEXED BY discs_by_title WHERE disc IS NOT NULL AND title_key IN
      (SELECT title_key FROM tracks INDEXED BY discs_by_home WHERE home ${IN_LIST} AND disc IS NOT NULL AND title_key <> '')`;
    return this.#sql.statement<HomeKey>(sql).raw().all(JSON.stringify(homes));
  }

  /** Those whose names differ from one of these only in a disc's number. */
  withDiscStemsOf(homes: string[]): string[] {
    const sql = `SELECT DISTINCT home FROM tracks INDEXED BY tracks_by_disc_stem WHERE disc_stem IN
      (SELECT disc_stem FROM tracks INDEXED BY discs_by_home WHERE home ${IN_LIST} AND disc IS NOT NULL)
      AND disc_stem IS NOT NULL`;
    return this.#sql.column<string>(sql, JSON.stringify(homes));
  }

  /** Those among the folders that are the home of a track. */
  among(folders: string[]): string[] {
    const sql = 'SELECT value FROM json_each(?) WHERE EXISTS (SELECT 1 FROM tracks WHERE home = value)';
    return this.#sql.column<string>(sql, JSON.stringify(folders));
  }
}
