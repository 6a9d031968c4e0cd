import type { Format } from '../../../src-shared/formats.ts';
import type { StoredGain } from '../../../src-shared/gain-tags.ts';
import { asPrefix } from '../../base/paths.ts';
import { homeOf, titleKeyOf } from '../grouping.ts';
import type { TrackTags } from '../../metadata/track-tags.ts';
import type { Track } from '../track.ts';
import { IN_LIST, type Connection } from './connection.ts';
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
}

/** What a rescan needs to know of a path. `index` is the path's place in the list that was asked about. */
export type KnownFile = [index: number, id: number, stamp: string, folderId: number | null, failed: 0 | 1];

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

  titleKeysOf(ids: number[]): string[] {
    return this.#sql.column<string>(`SELECT DISTINCT title_key FROM tracks WHERE id ${IN_LIST}`, JSON.stringify(ids));
  }

  /** Tracks anywhere that share an album title with one of these. */
  idsWithTitlesOf(ids: number[]): number[] {
    return this.#sql.ids(
      `SELECT id FROM tracks WHERE title_key IN (SELECT title_key FROM tracks WHERE id ${IN_LIST} AND title_key <> '')`,
      JSON.stringify(ids),
    );
  }

  /** Files that failed before their album could be told, and so may belong to any album in their folder. */
  unreadableIn(homes: string[]): { id: number; home: string }[] {
    const sql = `SELECT id, home FROM tracks INDEXED BY tracks_unreadable
      WHERE home ${IN_LIST} AND error IS NOT NULL AND title_key = ''`;
    return this.#sql.statement<{ id: number; home: string }>(sql).all(JSON.stringify(homes));
  }

  known(paths: string[]): KnownFile[] {
    const sql =
      'SELECT key, t.id, stamp, folder_id, error IS NOT NULL FROM json_each(?) JOIN tracks t ON t.path = value';
    return this.#sql.statement<KnownFile>(sql).raw().all(JSON.stringify(paths));
  }

  /** The track at this path, or those below it. */
  idsWithin(path: string): number[] {
    const from = asPrefix(path);
    const until = from.slice(0, -1) + String.fromCharCode(from.charCodeAt(from.length - 1) + 1);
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

  put({ tags, stored, ...file }: IndexedFile): number {
    const sql = `
      INSERT INTO tracks VALUES (NULL, :path, :home, (SELECT id FROM folders WHERE id = :folderId), :stamp, :format,
        :measurementId, :error, :title, :artist, :albumTitle, :albumArtist, :titleKey, :year, :trackNumber, :discNumber,
        :stored)
      ON CONFLICT (path) DO UPDATE SET folder_id = coalesce(excluded.folder_id, folder_id), stamp = :stamp,
        format = :format, measurement_id = :measurementId, error = :error, title = :title, artist = :artist,
        album_title = :albumTitle, album_artist = :albumArtist, title_key = :titleKey, year = :year,
        track_number = :trackNumber, disc_number = :discNumber, stored_gain = :stored
      RETURNING id`;
    const derived = { home: homeOf(file.path), titleKey: titleKeyOf(tags.albumTitle), stored: packStored(stored) };
    return this.#sql.value<number>(sql, { ...file, ...tags, ...derived }) as number;
  }

  /** Records a write that changed the gain fields and nothing else, so that the file need not be read again. */
  noteRetagged(path: string, stamp: string, stored: StoredGain): void {
    this.#sql.run('UPDATE tracks SET stamp = ?, stored_gain = ? WHERE path = ?', stamp, packStored(stored), path);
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
