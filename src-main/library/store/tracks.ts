import type { Format } from '../../../src-shared/formats.ts';
import type { StoredGain } from '../../../src-shared/gain-tags.ts';
import type { TrackTags } from '../../metadata/track-tags.ts';
import type { Sketch } from '../../tags/sketch.ts';
import { discOf, discStemOf, homeOf, titleKeyOf } from '../disc-names.ts';
import type { Track } from '../track.ts';
import { belowPath, IN_LIST, type Connection } from './connection.ts';
import { packStored, toTrack, TRACK_COLUMNS, TRACK_JOINS } from './track-rows.ts';

export interface IndexedFile {
  path: string;
  folderId: number | null;
  stamp: string;
  format: Format;
  tags: TrackTags;
  stored: StoredGain;
  measurementId: number | null;
  error: string | null;
  unfinished: string | null;
  /** Absent until the whole file has been read. */
  sketch?: Sketch;
}

function packSketch(sketch: Sketch | undefined): string | null {
  return sketch ? JSON.stringify(sketch) : null;
}

/** A row as it comes from the table, with its sketch parsed. */
export function withSketch<Row extends { sketch?: Sketch }>(row: unknown): Row | undefined {
  const stored = row as { sketch: string | null } | undefined;
  return stored && ({ ...stored, sketch: stored.sketch === null ? undefined : JSON.parse(stored.sketch) } as Row);
}

/** What a rescan needs to know of a path. `index` is the path's place in the list that was asked about. */
export type KnownFile = [index: number, id: number, stamp: string, folderId: number | null, need: Need | null];

/** Why a file is to be read whatever its stamp. `tags`: it was unfinished, or an earlier version read less of it. */
export type Need = 'retry' | 'audio' | 'tags';

export class TrackStore {
  readonly #sql: Connection;

  constructor(sql: Connection) {
    this.#sql = sql;
  }

  #select(from: string, ...parameters: unknown[]): Track[] {
    const statement = this.#sql.statement<unknown[]>(`SELECT ${TRACK_COLUMNS} FROM ${from}`);
    return statement
      .raw()
      .all(...parameters)
      .map(toTrack);
  }

  /** In no particular order, and without those that no longer exist. */
  byIds(ids: number[]): Track[] {
    return this.#select(`tracks t ${TRACK_JOINS} WHERE t.id ${IN_LIST}`, JSON.stringify(ids));
  }

  byPath(path: string): Track | undefined {
    return this.#select(`tracks t ${TRACK_JOINS} WHERE t.path = ?`, path)[0];
  }

  /** Like `byIds`, but in the order of the list. */
  inOrder(ids: number[]): Track[] {
    return this.#select(`json_each(?) CROSS JOIN tracks t ON t.id = value ${TRACK_JOINS}`, JSON.stringify(ids));
  }

  pathsOf(ids: number[]): string[] {
    return this.#sql.column<string>(`SELECT path FROM tracks WHERE id ${IN_LIST}`, JSON.stringify(ids));
  }

  homesOf(ids: number[]): string[] {
    return this.#sql.column<string>(`SELECT DISTINCT home FROM tracks WHERE id ${IN_LIST}`, JSON.stringify(ids));
  }

  known(paths: string[]): KnownFile[] {
    const sql = `SELECT key, t.id, stamp, folder_id, CASE WHEN error IS NOT NULL AND NOT is_outdated THEN 'retry'
        WHEN error IS NULL AND measurement_id IS NULL THEN 'audio' WHEN is_outdated OR unfinished IS NOT NULL THEN 'tags' END
      FROM json_each(?) JOIN tracks t ON t.path = value`;
    return this.#sql.statement<KnownFile>(sql).raw().all(JSON.stringify(paths));
  }

  /** The track at this path, or those below it. */
  idsWithin(path: string): number[] {
    const { from, until } = belowPath(path);
    return this.#sql.ids('SELECT id FROM tracks WHERE path = ? OR (path > ? AND path < ?)', path, from, until);
  }

  idsInHome(home: string): number[] {
    return this.#sql.ids('SELECT id FROM tracks WHERE home = ?', home);
  }

  /** A list for each home. One query for many is several times as fast as one for each. */
  idsInHomes(homes: string[]): number[][] {
    const sql = 'SELECT (SELECT json_group_array(id) FROM tracks WHERE home = value) FROM json_each(?)';
    return this.#sql.column<string>(sql, JSON.stringify(homes)).map((ids) => JSON.parse(ids) as number[]);
  }

  idsInFolder(folderId: number): number[] {
    return this.#sql.ids('SELECT id FROM tracks WHERE folder_id = ?', folderId);
  }

  put({ tags, stored, sketch, ...file }: IndexedFile): number {
    const sql = `
      INSERT INTO tracks VALUES (NULL, :path, :home, (SELECT id FROM folders WHERE id = :folderId), :stamp, :format,
        :measurementId, :error, :title, :artist, :albumTitle, :albumArtist, :titleKey, :year, :trackNumber, :discNumber,
        :stored, :releaseId, :discTotal, :disc, :discStem, :unfinished, 0, :sketch)
      ON CONFLICT (path) DO UPDATE SET folder_id = coalesce(excluded.folder_id, folder_id), stamp = :stamp,
        format = :format, measurement_id = :measurementId, error = :error, title = :title, artist = :artist,
        album_title = :albumTitle, album_artist = :albumArtist, title_key = :titleKey, year = :year,
        track_number = :trackNumber, disc_number = :discNumber, stored_gain = :stored, release_id = :releaseId,
        disc_total = :discTotal, disc = :disc, unfinished = :unfinished, is_outdated = 0, sketch = :sketch
      RETURNING id`;
    const home = homeOf(file.path);
    const derived = {
      home,
      titleKey: titleKeyOf(tags.albumTitle),
      disc: discOf(file.path, tags),
      discStem: discStemOf(home),
      stored: packStored(stored),
      sketch: packSketch(sketch),
    };
    return this.#sql.value<number>(sql, { ...file, ...tags, ...derived }) as number;
  }

  stampAt(path: string): { id: number; stamp: string } | undefined {
    return this.#sql.statement<{ id: number; stamp: string }>('SELECT id, stamp FROM tracks WHERE path = ?').get(path);
  }

  /** Those of the tracks that are listed, within reach, and not yet measured. */
  waitingPathsOf(ids: number[]): string[] {
    const sql = `SELECT t.path FROM tracks t LEFT JOIN folders f ON f.id = folder_id
      WHERE t.id ${IN_LIST} AND measurement_id IS NULL AND error IS NULL AND f.offline IS NOT 1`;
    return this.#sql.column<string>(sql, JSON.stringify(ids));
  }

  /** The audio of a measured track, and the stamp that its file had when that was read. */
  lastSeen(path: string): { stamp: string; fingerprint: string; sketch?: Sketch } | undefined {
    const sql = `
      SELECT stamp, fingerprint, sketch FROM tracks JOIN measurements m ON m.id = measurement_id WHERE path = ?`;
    return withSketch(this.#sql.statement(sql).get(path));
  }

  /** Has the next scan read the file again. */
  forgetStamp(path: string): void {
    this.#sql.run("UPDATE tracks SET stamp = '' WHERE path = ?", path);
  }

  /** Records a write that changed the gain fields and nothing else, so that the file need not be read again. */
  noteRetagged(path: string, stamp: string, stored: StoredGain, sketch?: Sketch): void {
    const sql = 'UPDATE tracks SET stamp = ?, stored_gain = ?, sketch = ? WHERE path = ?';
    this.#sql.run(sql, stamp, packStored(stored), packSketch(sketch), path);
  }

  /** Has the next change read the whole file. */
  forgetSketch(path: string): void {
    this.#sql.run('UPDATE tracks SET sketch = NULL WHERE path = ?', path);
  }

  moveToFolder(ids: number[], folderId: number): void {
    const sql = `UPDATE tracks SET folder_id = (SELECT id FROM folders WHERE id = ?) WHERE id ${IN_LIST}`;
    this.#sql.run(sql, folderId, JSON.stringify(ids));
  }

  remove(ids: number[]): void {
    this.#sql.run(`DELETE FROM tracks WHERE id ${IN_LIST}`, JSON.stringify(ids));
  }

  wasPassedOver(path: string, stamp: string): boolean {
    return this.#sql.value<string>('SELECT stamp FROM passed_over WHERE path = ?', path) === stamp;
  }

  passOver(path: string, stamp: string): void {
    this.#sql.run('DELETE FROM tracks WHERE path = ?', path);
    this.#sql.run('INSERT OR REPLACE INTO passed_over VALUES (?, ?)', path, stamp);
  }
}
