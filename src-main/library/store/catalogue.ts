import type { AlbumBasis } from '../levelling.ts';
import type { TrackLevels } from '../track.ts';
import { IN_LIST, type Connection } from './connection.ts';
import { LEVEL_COLUMNS, toTrackLevels, TRACK_JOINS } from './track-rows.ts';

export interface ListedAlbum {
  id: number;
  title: string;
  artist: string | null;
  year: number | null;
  home: string;
  manual: 0 | 1;
  incomplete: 0 | 1;
  basis: AlbumBasis;
  trackCount: number;
  durationSeconds: number;
}

export interface ListedTrack {
  id: number;
  albumId: number;
  search: string;
  sortAlbum: string;
  sortTitle: string;
  sortArtist: string;
  durationSeconds: number | null;
  truePeak: number | null;
  rangeLu: number | null;
}

type Maybe = number | null;
export type AlbumLevelRow = [id: number, settings: string, filters: number, loudness: Maybe, gain: Maybe, peak: Maybe];
export type TrackLevelRow = [
  id: number,
  album: number,
  filters: number,
  loudness: Maybe,
  gain: Maybe,
  albumGain: Maybe,
];
export type StaleHome = [home: string, marks: number];

/** Keeps the derived tables that the lists read. */
export class CatalogueStore {
  readonly #sql: Connection;

  constructor(sql: Connection) {
    this.#sql = sql;
  }

  markAllStale(): void {
    this.#sql.run('INSERT INTO mark_stale SELECT DISTINCT home FROM album_homes');
  }

  staleHomes(limit: number): StaleHome[] {
    return this.#sql.statement<StaleHome>('SELECT home, marks FROM stale_homes LIMIT ?').raw().all(limit);
  }

  markFresh([home, marks]: StaleHome): void {
    this.#sql.run('DELETE FROM stale_homes WHERE home = ? AND marks = ?', home, marks);
  }

  /** The albums that are listed with a track in these folders, each with all its folders. */
  albumsAt(homes: string[]): { albumId: number; home: string }[] {
    const sql = `SELECT album_id AS albumId, home FROM album_homes
      WHERE album_id IN (SELECT album_id FROM album_homes WHERE home ${IN_LIST})`;
    return this.#sql.statement<{ albumId: number; home: string }>(sql).all(JSON.stringify(homes));
  }

  /** Also takes off the list the album's tracks that are not among `trackIds`. */
  putAlbum(album: ListedAlbum & { sortTitle: string; sortArtist: string }, homes: string[], trackIds: number[]): void {
    this.#sql.run('DELETE FROM listed_albums WHERE id = ?', album.id);
    this.#sql.run(
      `INSERT INTO listed_albums VALUES (:id, :title, :artist, :year, :home, :manual, :incomplete, :basis, :trackCount,
         :durationSeconds, :sortTitle, :sortArtist)`,
      { ...album, basis: JSON.stringify(album.basis) },
    );
    for (const home of homes) this.#sql.run('INSERT INTO album_homes VALUES (?, ?)', home, album.id);
    const sql = `DELETE FROM listed_tracks WHERE album_id = ? AND id NOT ${IN_LIST}`;
    this.#sql.run(sql, album.id, JSON.stringify(trackIds));
  }

  putTrack(track: ListedTrack): void {
    this.#sql.run(
      `INSERT OR REPLACE INTO listed_tracks VALUES (:id, :albumId, :sortAlbum, :sortTitle, :sortArtist,
         :durationSeconds, :truePeak, :rangeLu)`,
      track,
    );
    this.#sql.run('INSERT OR REPLACE INTO search_texts VALUES (?, ?)', track.id, track.search);
  }

  removeAlbum(id: number): void {
    this.#sql.run('DELETE FROM listed_tracks WHERE album_id = ?', id);
    this.#sql.run('DELETE FROM listed_albums WHERE id = ?', id);
  }

  albumsLevelledOtherwise(settings: string, limit: number): number[] {
    return this.#sql.column<number>('SELECT id FROM album_levels WHERE settings <> ? LIMIT ?', settings, limit);
  }

  albums(ids: number[]): (ListedAlbum & { filters: number })[] {
    const sql = `SELECT id, title, artist, year, home, manual, incomplete, basis, track_count AS trackCount,
      duration_seconds AS durationSeconds, filters FROM listed_albums JOIN album_levels USING (id) WHERE id ${IN_LIST}`;
    return this.#sql
      .statement<Omit<ListedAlbum, 'basis'> & { basis: string; filters: number }>(sql)
      .all(JSON.stringify(ids))
      .map((row) => ({ ...row, basis: JSON.parse(row.basis) as AlbumBasis }));
  }

  trackLevelsOf(albumId: number): TrackLevels[] {
    const sql = `SELECT ${LEVEL_COLUMNS} FROM listed_tracks l JOIN tracks t USING (id) ${TRACK_JOINS} WHERE album_id = ?`;
    return this.#sql.statement<unknown[]>(sql).raw().all(albumId).map(toTrackLevels);
  }

  putAlbumLevel(row: AlbumLevelRow): void {
    this.#sql.run('INSERT OR REPLACE INTO album_levels VALUES (?, ?, ?, ?, ?, ?)', row);
  }

  putTrackLevel(row: TrackLevelRow): void {
    this.#sql.run('INSERT OR REPLACE INTO track_levels VALUES (?, ?, ?, ?, ?, ?)', row);
  }
}
