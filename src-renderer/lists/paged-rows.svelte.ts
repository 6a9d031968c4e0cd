import type { Page } from '../../src-shared/commands/command.ts';
import { messageOf } from '../state/toasts.svelte.ts';

export type FetchPage<Row> = (span: { offset: number; limit: number }) => Promise<Page<Row>>;

const PAGE_ROWS = 100;
/** This many rows beyond the view are fetched before they scroll into it. */
const MARGIN_ROWS = 40;
/** Pages further than this from the view are let go, so memory does not grow with the library. */
const KEPT_PAGES = 4;

/** The part of a long list that is near the view. New rows replace the old ones in one step, so nothing flickers. */
export class PagedRows<Row extends { id: number }> {
  /** Null until the first page has come. */
  total = $state<number | null>(null);
  error = $state<string | null>(null);
  #pages = $state.raw<Record<number, Row[]>>({});
  #fetchPage: FetchPage<Row> | null = null;
  #view = { first: 0, last: 0 };
  #isStale = false;
  #isFetching = false;

  at(index: number): Row | undefined {
    return this.#pages[Math.floor(index / PAGE_ROWS)]?.[index % PAGE_ROWS];
  }

  /** Null if that row is not near the view. */
  indexOf(id: number): number | null {
    for (const [page, rows] of Object.entries(this.#pages)) {
      const index = rows.findIndex((row) => row.id === id);
      if (index >= 0) return Number(page) * PAGE_ROWS + index;
    }
    return null;
  }

  reload(fetchPage: FetchPage<Row> | null = this.#fetchPage): void {
    this.#fetchPage = fetchPage;
    this.#isStale = true;
    void this.#catchUp();
  }

  show(first: number, last: number): void {
    this.#view = { first, last };
    void this.#catchUp();
  }

  #pagesInView(): number[] {
    const first = Math.floor(Math.max(0, this.#view.first - MARGIN_ROWS) / PAGE_ROWS);
    const last = Math.floor((this.#view.last + MARGIN_ROWS) / PAGE_ROWS);
    return Array.from({ length: last - first + 1 }, (_, index) => first + index);
  }

  /** Sends one round of requests at a time, so rows that the scroll bar is dragged past meanwhile are never asked for. */
  async #catchUp(): Promise<void> {
    if (this.#isFetching) return;
    this.#isFetching = true;
    // Waiting keeps the caller's effect from tracking what is read below, and merges changes that come together.
    await Promise.resolve();
    while (this.#fetchPage) {
      const isStale = this.#isStale;
      const wanted = this.#pagesInView().filter((page) => isStale || !(page in this.#pages));
      if (wanted.length === 0) break;
      this.#isStale = false;
      this.error = await this.#fetch(this.#fetchPage, wanted, isStale).then(() => null, messageOf);
      if (this.error && !this.#isStale) break;
    }
    this.#isFetching = false;
  }

  /** A row that stays the same object is not drawn again, and a refresh during a scan changes few rows. */
  #keepingUnchanged(rows: Row[]): Row[] {
    const held = Object.values(this.#pages).flat();
    return rows.map((row) => {
      const old = held.find(({ id }) => id === row.id);
      return old && JSON.stringify(old) === JSON.stringify(row) ? old : row;
    });
  }

  async #fetch(fetchPage: FetchPage<Row>, wanted: number[], replacesAll: boolean): Promise<void> {
    const fetched = await Promise.all(wanted.map((page) => fetchPage({ offset: page * PAGE_ROWS, limit: PAGE_ROWS })));
    const isNear = (page: number): boolean => Math.abs(page - this.#view.first / PAGE_ROWS) <= KEPT_PAGES;
    const kept = replacesAll ? [] : Object.entries(this.#pages).filter(([page]) => isNear(Number(page)));
    const fresh = wanted.map((page, index) => [page, this.#keepingUnchanged(fetched[index]!.rows)]);
    this.#pages = Object.fromEntries([...kept, ...fresh]);
    this.total = fetched[0]?.total ?? 0;
  }
}
