/* eslint-disable svelte/prefer-svelte-reactivity -- a selection is replaced whole, as it may hold 100,000 ids */
import { PagedRows, type FetchPage } from './paged-rows.svelte.ts';

export interface ListSource<Row> {
  /** Identifies the list's search, filter and order. With a new key the list starts at the top, with nothing selected. */
  key: string;
  page: FetchPage<Row>;
  ids(span: { offset: number; limit?: number }): Promise<number[]>;
}

/** A list's rows, what is selected in it, and where the user is. */
export class ListState<Row extends { id: number }> {
  readonly rows = new PagedRows<Row>();
  selected = $state.raw<ReadonlySet<number>>(new Set());
  /** The index that the keyboard is on. */
  cursor = $state(0);
  key = $state('');
  scrollOffsetPx = 0;
  /** The row at which a range of selected rows starts. Its id finds that row again when a scan has moved the rows. */
  #anchor = { index: 0, id: 0 };
  #source: ListSource<Row> | null = null;
  #selectionCount = 0;

  /** The selected row, if it is the only one and is near the view. */
  readonly only = $derived.by(() => {
    const [id] = this.selected;
    const index = id !== undefined && this.selected.size === 1 ? this.rows.indexOf(id) : null;
    return index === null ? undefined : this.rows.at(index);
  });

  load(source: ListSource<Row>): void {
    if (source.key !== this.#source?.key) {
      this.key = source.key;
      this.clear();
      this.cursor = this.scrollOffsetPx = 0;
      this.#anchor = { index: 0, id: 0 };
      this.rows.show(0, 0);
    }
    this.#source = source;
    this.rows.reload(source.page);
  }

  clear(): void {
    this.#select([]);
  }

  async selectOnly(index: number): Promise<void> {
    this.#moveAnchor(index);
    await this.#selectSpan(index, index, []);
  }

  toggle(index: number): void {
    const id = this.rows.at(index)?.id;
    if (id === undefined) return;
    this.#moveAnchor(index);
    this.#select(this.selected.has(id) ? [...this.selected].filter((other) => other !== id) : [...this.selected, id]);
  }

  /** Selects from the anchor to this row, in place of the selection or on top of it. */
  async extendTo(index: number, { adds = false } = {}): Promise<void> {
    if (this.selected.size === 0) this.#moveAnchor(this.cursor);
    const anchor = this.rows.indexOf(this.#anchor.id) ?? this.#anchor.index;
    this.cursor = index;
    await this.#selectSpan(Math.min(anchor, index), Math.max(anchor, index), adds ? this.selected : []);
  }

  async selectAll(): Promise<void> {
    if (this.rows.total) await this.#selectSpan(0, this.rows.total - 1, []);
  }

  /** Unselects what has left the list, such as an untagged album that has just been levelled. */
  async dropDeparted(): Promise<void> {
    if (this.selected.size === 0 || !this.#source) return;
    const listed = new Set(await this.#source.ids({ offset: 0 }));
    this.#select([...this.selected].filter((id) => listed.has(id)));
  }

  #moveAnchor(index: number): void {
    this.cursor = index;
    this.#anchor = { index, id: this.rows.at(index)?.id ?? 0 };
  }

  #select(ids: Iterable<number>): void {
    this.#selectionCount++;
    this.selected = new Set(ids);
  }

  /** Takes the ids from the rows on screen where it can, so that what is selected is what was seen. */
  async #selectSpan(first: number, last: number, kept: Iterable<number>): Promise<void> {
    const turn = ++this.#selectionCount;
    let ids: number[] = [];
    for (let row = this.rows.at(first); row && first + ids.length <= last; row = this.rows.at(first + ids.length)) {
      ids.push(row.id);
    }
    const limit = last - first + 1;
    if (ids.length < limit) ids = (await this.#source?.ids({ offset: first, limit })) ?? [];
    if (turn === this.#selectionCount) this.#select([...kept, ...ids]);
  }
}
