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
      .statement<{ id: number; path: string; offline: number }>('SELECT * FROM folders ORDER BY path')
      .all()
      .map((row) => ({ ...row, offline: row.offline === 1 }));
  }

  paths(): string[] {
    return this.all().map((folder) => folder.path);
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

  setOffline(id: number, offline: boolean): void {
    this.#sql.run('UPDATE folders SET offline = ? WHERE id = ?', Number(offline), id);
  }

  trackCount(id: number): number {
    return this.#sql.value<number>('SELECT count(*) FROM tracks WHERE folder_id = ?', id) ?? 0;
  }
}
