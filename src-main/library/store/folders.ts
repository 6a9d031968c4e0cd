import { isWithin } from '../../base/paths.ts';
import type { Connection } from './connection.ts';

export interface Folder {
  id: number;
  path: string;
  offline: boolean;
}

/** The folders that make up the library. None lies within another. */
export class FolderStore {
  readonly #sql: Connection;

  constructor(sql: Connection) {
    this.#sql = sql;
  }

  all(): Folder[] {
    return this.#sql
      .statement<{ id: number; path: string; offline: number }>('SELECT id, path, offline FROM folders ORDER BY path')
      .all()
      .map((row) => ({ ...row, offline: row.offline === 1 }));
  }

  paths(): string[] {
    return this.all().map((folder) => folder.path);
  }

  offlineIds(): Set<number> {
    return new Set(this.#sql.column<number>('SELECT id FROM folders WHERE offline = 1'));
  }

  /** Gives the folder that covers `path` from now on. Folders within a new one are merged into it. */
  add(path: string): Folder {
    return this.#sql.transaction(() => {
      const folders = this.all();
      const covering = folders.find((folder) => isWithin(path, folder.path));
      if (covering) return covering;
      const id = Number(this.#sql.run('INSERT INTO folders (path) VALUES (?)', path).lastInsertRowid);
      for (const inner of folders.filter((folder) => isWithin(folder.path, path))) {
        this.#sql.run('UPDATE tracks SET folder_id = ? WHERE folder_id = ?', id, inner.id);
        this.remove(inner.id);
      }
      return { id, path, offline: false };
    });
  }

  remove(id: number): void {
    this.#sql.run('DELETE FROM folders WHERE id = ?', id);
  }

  /** An album that is spread over several folders is grouped anew, since tracks that are out of reach do not count. */
  setOffline(id: number, offline: boolean): void {
    this.#sql.transaction(() => {
      this.#sql.run('UPDATE folders SET offline = ? WHERE id = ?', Number(offline), id);
      this.#sql.run(
        `INSERT INTO mark_stale SELECT DISTINCT home FROM tracks WHERE folder_id = ? AND home IN (SELECT home FROM album_homes
          WHERE album_id IN (SELECT album_id FROM album_homes GROUP BY album_id HAVING count(*) > 1))`,
        id,
      );
    });
  }

  identityOf(id: number): string | null {
    return this.#sql.value<string | null>('SELECT identity FROM folders WHERE id = ?', id) ?? null;
  }

  setIdentity(id: number, identity: string): void {
    this.#sql.run('UPDATE folders SET identity = ? WHERE id = ?', identity, id);
  }

  trackCount(id: number): number {
    return this.#sql.value<number>('SELECT count(*) FROM tracks WHERE folder_id = ?', id) ?? 0;
  }
}
