import { basename, dirname } from 'node:path';
import type { FileResult } from '../../../src-shared/commands/changes.ts';
import { EFFECTS } from '../../../src-shared/commands/review.ts';
import type {
  Effect,
  Hindrance,
  ReviewedAlbum,
  ReviewedFile,
  ReviewFocus,
  ReviewSummary,
} from '../../../src-shared/commands/review.ts';
import { batchesOf, pacer } from '../../base/pacing.ts';
import type { Library } from '../../library/library.ts';
import type { Forecast } from './forecast.ts';

/** What a dry run found for one file. */
export interface Finding extends FileResult {
  forecast?: Forecast;
}

interface Entry {
  finding: Finding;
  effect: Effect;
  hindrance?: Hindrance;
}

interface Shelf extends Pick<ReviewedAlbum, 'albumId' | 'title' | 'artist'> {
  entries: Entry[];
}

const FILES_AT_ONCE = 500;

function effectOf({ result, forecast }: Finding): Effect {
  return result === 'planned' || result === 'written' ? (forecast?.effect ?? 'tidied') : result;
}

function isCopied({ finding }: Entry): boolean {
  return Boolean(finding.forecast?.copiedBytes);
}

/** Reasons that differ only in a number, or in the file's own name, are one reason to the reader. */
function causeOf({ path, result, reason }: Finding): string {
  return `${result}:${reason?.replaceAll(path, '').replaceAll(basename(path), '').replaceAll(/\d+/g, '#')}`;
}

function largestMoveDb(entries: Entry[]): number | null {
  let largest: number | null = null;
  for (const { finding } of entries) {
    const db = finding.forecast?.moveDb;
    if (db !== undefined && Math.abs(db) >= Math.abs(largest ?? 0)) largest = db;
  }
  return largest;
}

function isHindered({ effects }: ReviewedAlbum): number {
  return Number('skipped' in effects || 'failed' in effects);
}

/** The findings of one dry run, sorted into albums, so that an interface can ask for as much as it shows. */
export class Review {
  readonly #shelves: Shelf[] = [];
  readonly #effects = Object.fromEntries(EFFECTS.map((effect) => [effect, 0])) as Record<Effect, number>;
  readonly #copies = { files: 0, bytes: 0 };
  readonly #unfinishedPaths: string[] = [];
  readonly #causes = new Map<string, Hindrance>();
  #hindrances: Hindrance[] = [];

  /** The library's lists must be up to date, since they say which album a file is in. */
  static async of(findings: Finding[], library: Library): Promise<Review> {
    const review = new Review();
    const shelves = new Map<number | string, Shelf>();
    const pace = pacer();
    for (const some of batchesOf(findings, FILES_AT_ONCE)) {
      const trackIds = new Map(library.tracks.known(some.map(({ path }) => path)).map(([index, id]) => [index, id]));
      const albumIds = library.lists.albumIdsOf([...trackIds.values()]);
      for (const { id, title, artist } of library.catalogue.albums([...new Set(albumIds.values())]))
        if (!shelves.has(id)) shelves.set(id, { albumId: id, title, artist, entries: [] });
      for (const [index, finding] of some.entries()) {
        const folder = dirname(finding.path);
        const key = albumIds.get(trackIds.get(index) ?? 0) ?? folder;
        const shelf = shelves.get(key) ?? { albumId: null, title: basename(folder), artist: null, entries: [] };
        shelves.set(key, shelf);
        if (shelf.entries.push(review.#count(finding)) === 1) review.#shelves.push(shelf);
      }
      await pace();
    }
    review.#hindrances = [...review.#causes.values()].sort((a, b) => b.files - a.files);
    return review;
  }

  get summary(): Omit<ReviewSummary, 'id' | 'notes'> {
    return {
      effects: this.#effects,
      copies: this.#copies,
      hindrances: this.#hindrances,
      unfinishedPaths: this.#unfinishedPaths,
    };
  }

  albums(focus: ReviewFocus): ReviewedAlbum[] {
    const albums = this.#shelves.flatMap(({ albumId, title, artist }, place) => {
      const entries = this.#entries(place, focus);
      if (entries.length === 0) return [];
      const effects: ReviewedAlbum['effects'] = {};
      for (const { effect } of entries) effects[effect] = (effects[effect] ?? 0) + 1;
      return { place, albumId, title, artist, effects, largestMoveDb: largestMoveDb(entries) };
    });
    const size = (album: ReviewedAlbum): number => Math.abs(album.largestMoveDb ?? 0);
    return albums.sort((a, b) => isHindered(b) - isHindered(a) || size(b) - size(a));
  }

  files(place: number, focus: ReviewFocus): ReviewedFile[] {
    return this.#entries(place, focus).map((entry) => {
      const { path, result, reason, unfinished, changes } = entry.finding;
      return { path, result, reason, unfinished, changes, effect: entry.effect, isCopied: isCopied(entry) };
    });
  }

  #entries(place: number, focus: ReviewFocus): Entry[] {
    return (this.#shelves[place]?.entries ?? []).filter(
      (entry) =>
        (focus.effect ? entry.effect === focus.effect : entry.effect !== 'unchanged') &&
        (!focus.isCopied || isCopied(entry)) &&
        (focus.hindrance === undefined || (entry.hindrance && entry.hindrance === this.#hindrances[focus.hindrance])),
    );
  }

  #count(finding: Finding): Entry {
    const { path, result, reason, unfinished, forecast } = finding;
    const effect = effectOf(finding);
    this.#effects[effect]++;
    if (unfinished) this.#unfinishedPaths.push(path);
    if (forecast?.copiedBytes) {
      this.#copies.files++;
      this.#copies.bytes += forecast.copiedBytes;
    }
    if (result !== 'skipped' && result !== 'failed') return { finding, effect };
    const cause = causeOf(finding);
    const hindrance = this.#causes.get(cause) ?? { result, reason: reason ?? '', files: 0 };
    this.#causes.set(cause, hindrance);
    hindrance.files++;
    return { finding, effect, hindrance };
  }
}
