import type { AlbumSort, TrackSort } from '../../../src-shared/commands/library.ts';
import { IN_LIST, type Connection } from './connection.ts';

const byIndex = (column: string): string => `SELECT id FROM listed_tracks ORDER BY ${column}`;

/** Each of these reads one index from end to end. The two sorts that follow the settings are done by the caller. */
export const TRACK_ORDER_SQL: Record<Exclude<TrackSort, 'loudness' | 'gain'>, string> = {
  album: byIndex('sort_album'),
  title: byIndex('sort_title'),
  artist: byIndex('sort_artist'),
  duration: byIndex('duration_seconds'),
  peak: byIndex('true_peak'),
  range: byIndex('range_lu'),
};

const ALBUM_ORDER: Record<AlbumSort, string> = {
  artist: 'sort_artist, year, sort_title',
  title: 'sort_title, sort_artist',
  year: 'year, sort_artist',
  tracks: 'track_count',
  duration: 'duration_seconds',
  loudness: 'loudness',
  gain: 'gain_db',
  peak: 'true_peak',
};

/** Columns of `track_levels`, in order of id. */
export interface LevelColumns {
  ids: number[];
  albumIds: number[];
  filters: number[];
  loudness: (number | null)[];
  gainDb: (number | null)[];
  albumGainDb: (number | null)[];
}

/** Reads the catalogue. */
export class ListStore {
  readonly #sql: Connection;

  constructor(sql: Connection) {
    this.#sql = sql;
  }

  trackOrder(sort: keyof typeof TRACK_ORDER_SQL): number[] {
    return this.#sql.ids(TRACK_ORDER_SQL[sort]);
  }

  albumOrder(sort: AlbumSort): number[] {
    return this.#sql.ids(`SELECT id FROM listed_albums JOIN album_levels USING (id) ORDER BY ${ALBUM_ORDER[sort]}, id`);
  }

  lastTrackId(): number {
    return this.#sql.value<number | null>('SELECT max(id) FROM search_texts') ?? 0;
  }

  /** The tracks in a span of ids whose search text holds every one of the words. */
  tracksWithWords(words: string[], firstId: number, lastId: number): number[] {
    const conditions = ['id BETWEEN ? AND ?', ...words.map(() => 'instr(search, ?)')];
    return this.#sql.ids(`SELECT id FROM search_texts WHERE ${conditions.join(' AND ')}`, firstId, lastId, words);
  }

  /** Levels are rounded to hundredths, since whole numbers are much quicker to print. */
  levelsAfter(id: number, limit: number): LevelColumns {
    const hundredths = (column: string): string => `json_group_array(CAST(round(${column} * 100) AS INTEGER))`;
    const sql = `SELECT json_group_array(id), json_group_array(album_id), json_group_array(filters),
      ${['loudness', 'gain_db', 'album_gain_db'].map(hundredths).join()}
      FROM (SELECT * FROM track_levels WHERE id > ? ORDER BY id LIMIT ?)`;
    const texts = this.#sql.statement<string[]>(sql).raw().get(id, limit) ?? [];
    const column = <Value>(index: number): Value[] => JSON.parse(texts[index] ?? '[]') as Value[];
    const levels = (index: number): (number | null)[] => column<number | null>(index).map((n) => n && n / 100);
    return {
      ids: column(0),
      albumIds: column(1),
      filters: column(2),
      loudness: levels(3),
      gainDb: levels(4),
      albumGainDb: levels(5),
    };
  }

  albumFilters(): [id: number, filters: number][] {
    return this.#sql.statement<[number, number]>('SELECT id, filters FROM album_levels').raw().all();
  }

  totalSeconds(): number {
    return this.#sql.value<number>('SELECT total(duration_seconds) FROM listed_albums') ?? 0;
  }

  /** In playing order. */
  trackIdsOf(albumIds: number[]): number[] {
    return this.#sql.ids(
      `SELECT id FROM listed_tracks WHERE album_id ${IN_LIST} ORDER BY sort_album`,
      JSON.stringify(albumIds),
    );
  }

  albumIdsOf(trackIds: number[]): Map<number, number> {
    const sql = `SELECT id, album_id FROM listed_tracks WHERE id ${IN_LIST}`;
    return new Map(this.#sql.statement<[number, number]>(sql).raw().all(JSON.stringify(trackIds)));
  }
}
