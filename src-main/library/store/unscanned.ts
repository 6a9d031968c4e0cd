import { dirname } from 'node:path';
import type { LeftOut } from '../../../src-shared/report.ts';
import { isWithin } from '../../base/paths.ts';
import { belowPath, IN_LIST, type Connection } from './connection.ts';

const WITHIN = '(path = :path OR (path > :from AND path < :until))';

/** What a scan did not index although it may be music: what it passed over, and the folders that it could not read. */
export class UnscannedStore {
  readonly #sql: Connection;

  constructor(sql: Connection) {
    this.#sql = sql;
  }

  /** Makes these the only entries within the paths that were walked. */
  replace(walked: string[], leftOut: LeftOut[], unreadable: LeftOut[]): void {
    this.#sql.transaction(() => {
      const before = new Set(this.unreadableFolders());
      if (this.#sql.value('SELECT 1 FROM unscanned LIMIT 1') !== undefined) {
        for (const path of walked) this.#sql.run(`DELETE FROM unscanned WHERE ${WITHIN}`, { path, ...belowPath(path) });
      }
      for (const entry of leftOut) this.#put(entry, false);
      for (const entry of unreadable) this.#put(entry, true);
      this.#markAlbumsNear(before.symmetricDifference(new Set(this.unreadableFolders())));
    });
  }

  /** For a walk that did not go to the bottom, and so answers only for the folders that it tried. */
  noteUnreadable(read: string[], unreadable: LeftOut[]): void {
    this.#sql.transaction(() => {
      const before = new Set(this.unreadableFolders());
      this.#sql.run(`DELETE FROM unscanned WHERE unreadable = 1 AND path ${IN_LIST}`, JSON.stringify(read));
      for (const entry of unreadable) this.#put(entry, true);
      this.#markAlbumsNear(before.symmetricDifference(new Set(this.unreadableFolders())));
    });
  }

  unreadableFolders(): string[] {
    return this.#sql.column<string>('SELECT path FROM unscanned WHERE unreadable = 1');
  }

  /** In order of path. */
  within(folders: string[]): LeftOut[] {
    const all = this.#sql.statement<LeftOut>('SELECT path, reason FROM unscanned ORDER BY path').all();
    return all.filter(({ path }) => folders.some((folder) => isWithin(path, folder)));
  }

  #put({ path, reason }: LeftOut, isUnreadable: boolean): void {
    this.#sql.run('INSERT OR REPLACE INTO unscanned VALUES (?, ?, ?)', path, reason, Number(isUnreadable));
  }

  /** Any album beside or within an unreadable folder may miss a disc, or no longer miss it. */
  #markAlbumsNear(folders: Set<string>): void {
    const sql = `INSERT INTO mark_stale SELECT DISTINCT home FROM album_homes
      WHERE home = :path OR (home > :from AND home < :until)`;
    for (const path of new Set(folders.values().map(dirname))) this.#sql.run(sql, { path, ...belowPath(path) });
  }
}
