import type { PooledLevels } from '../../analysis/album.ts';
import type { Connection } from './connection.ts';

export type PooledAlbum = PooledLevels & { id: number; members: string };

export class AlbumStore {
  readonly #sql: Connection;

  constructor(sql: Connection) {
    this.#sql = sql;
  }

  byKey(key: string): PooledAlbum | undefined {
    const sql = `SELECT id, members, loudness_single AS loudnessSingle, loudness_dual AS loudnessDual,
      rg1_gain_db AS rg1GainDb FROM albums WHERE key = ?`;
    return this.#sql.statement<PooledAlbum>(sql).get(key);
  }

  put(key: string, members: string, levels: PooledLevels): PooledAlbum {
    const id = this.#sql.value<number>(
      `INSERT INTO albums VALUES (NULL, :key, :members, :loudnessSingle, :loudnessDual, :rg1GainDb)
       ON CONFLICT (key) DO UPDATE SET members = :members, loudness_single = :loudnessSingle,
         loudness_dual = :loudnessDual, rg1_gain_db = :rg1GainDb
       RETURNING id`,
      { key, members, ...levels },
    ) as number;
    return { id, members, ...levels };
  }
}
