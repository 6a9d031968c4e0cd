import { setImmediate } from 'node:timers/promises';
import type { AlbumSort, TrackSort } from '../../../src-shared/commands/library.ts';
import type { Query } from '../../../src-shared/selection.ts';
import type { Overview } from '../../../src-shared/views.ts';
import { pacer } from '../../base/pacing.ts';
import type { Library } from '../library.ts';
import type { LevelColumns } from '../store/lists.ts';
import { BIT, countFilters } from './filters.ts';
import { searchWords } from './search-text.ts';
import { spreadOf } from './spread.ts';

export type ListQuery<Sort> = Query & { sort: Sort; descending: boolean };

const ROWS_AT_ONCE = 10_000;
/** Enough for the orders and lists that are in use, while typing a search leaves a list behind for each letter. */
const REMEMBERED_ANSWERS = 12;

/**
 * Answers about the catalogue at one revision. A list is a sorted array of ids, built in steps that are each one pass
 * over a narrow table or an index, so that no question blocks the thread and any page of it costs the same.
 */
export class Snapshot {
  readonly revision: string;
  readonly #library: Library;
  readonly #answers = new Map<string, Promise<unknown>>();

  constructor(library: Library, revision: string) {
    this.#library = library;
    this.revision = revision;
  }

  overview(): Promise<Overview> {
    return this.#once('overview', async () => {
      const levels = await this.#levels();
      await setImmediate();
      const spread = spreadOf(levels);
      const albums = countFilters((await this.#albumFilters()).values());
      return {
        durationSeconds: this.#library.lists.totalSeconds(),
        tracks: countFilters(levels.filters),
        albums,
        spread,
      };
    });
  }

  trackIds({ search, filter, sort, descending }: ListQuery<TrackSort>): Promise<number[]> {
    return this.#once(JSON.stringify(['tracks', search, filter, sort, descending]), async () => {
      let ids = await this.#trackOrder(sort);
      const found = await this.#found(search);
      if (found) ids = ids.filter((id) => found[id]);
      if (filter !== 'all') {
        const levels = await this.#levels();
        const passes = flagsOf(levels.ids.filter((_, index) => (levels.filters[index] ?? 0) & BIT[filter]));
        ids = ids.filter((id) => passes[id]);
      }
      return descending ? ids.toReversed() : ids;
    });
  }

  /** An album is found if one of its tracks is. */
  albumIds({ search, filter, sort, descending }: ListQuery<AlbumSort>): Promise<number[]> {
    return this.#once(JSON.stringify(['albums', search, filter, sort, descending]), async () => {
      let ids = await this.#once(`albums by ${sort}`, () => this.#library.lists.albumOrder(sort));
      const found = await this.#found(search);
      if (found) {
        const levels = await this.#levels();
        const foundAlbums = flagsOf(levels.albumIds.filter((_, index) => found[levels.ids[index] ?? 0]));
        ids = ids.filter((id) => foundAlbums[id]);
      }
      if (filter !== 'all') {
        const filters = await this.#albumFilters();
        ids = ids.filter((id) => (filters.get(id) ?? 0) & BIT[filter]);
      }
      return descending ? ids.toReversed() : ids;
    });
  }

  #trackOrder(sort: TrackSort): Promise<number[]> {
    return this.#once(`tracks by ${sort}`, async () => {
      if (sort !== 'loudness' && sort !== 'gain') return this.#library.lists.trackOrder(sort);
      const levels = await this.#levels();
      return orderedBy(levels.ids, sort === 'gain' ? levels.gainDb : levels.loudness);
    });
  }

  async #found(search: string): Promise<Uint8Array | null> {
    const words = searchWords(search);
    if (words.length === 0) return null;
    return this.#once(`found ${words.join(' ')}`, async () => {
      const { lists } = this.#library;
      const pace = pacer();
      const lastId = lists.lastTrackId();
      const flags = new Uint8Array(lastId + 1);
      for (let firstId = 0; firstId <= lastId; firstId += ROWS_AT_ONCE) {
        for (const id of lists.tracksWithWords(words, firstId, firstId + ROWS_AT_ONCE - 1)) flags[id] = 1;
        await pace();
      }
      return flags;
    });
  }

  #albumFilters(): Promise<Map<number, number>> {
    return this.#once('album filters', () => new Map(this.#library.lists.albumFilters()));
  }

  #levels(): Promise<LevelColumns> {
    return this.#once('levels', async () => {
      const parts = [this.#library.lists.levelsAfter(0, ROWS_AT_ONCE)];
      for (let last = parts[0]; last?.ids.length === ROWS_AT_ONCE; last = parts.at(-1)) {
        await setImmediate();
        parts.push(this.#library.lists.levelsAfter(last.ids.at(-1) ?? 0, ROWS_AT_ONCE));
      }
      const join = <Value>(column: (part: LevelColumns) => Value[]): Value[] =>
        ([] as Value[]).concat(...parts.map(column));
      return {
        ids: join((part) => part.ids),
        albumIds: join((part) => part.albumIds),
        filters: join((part) => part.filters),
        loudness: join((part) => part.loudness),
        gainDb: join((part) => part.gainDb),
        albumGainDb: join((part) => part.albumGainDb),
      };
    });
  }

  #once<Answer>(question: string, work: () => Answer | Promise<Answer>): Promise<Answer> {
    const answer = (this.#answers.get(question) as Promise<Answer> | undefined) ?? setImmediate().then(work);
    this.#answers.delete(question);
    this.#answers.set(question, answer);
    answer.catch(() => this.#answers.delete(question));
    const [oldest] = this.#answers.keys();
    if (this.#answers.size > REMEMBERED_ANSWERS && oldest) this.#answers.delete(oldest);
    return answer;
  }
}

/** A set of ids as an array that is 1 at each, which is several times quicker to fill than a Set. */
function flagsOf(ids: number[]): Uint8Array {
  const flags = new Uint8Array(ids.reduce((highest, id) => Math.max(highest, id), 0) + 1);
  for (const id of ids) flags[id] = 1;
  return flags;
}

/** Levels come in hundredths, so there are few distinct ones, and sorting those is enough. No level comes first. */
function orderedBy(ids: number[], levels: (number | null)[]): number[] {
  const groups = Map.groupBy(ids, (_, index) => levels[index] ?? -Number.MAX_VALUE);
  return [...groups].sort(([a], [b]) => a - b).flatMap(([, group]) => group);
}
