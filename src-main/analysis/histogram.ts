const PAGE_BITS = 8;
const PAGE_BINS = 1 << PAGE_BITS;

/**
 * Counts by bin. It holds only the pages in use, so that a wide range costs nothing. They are plain arrays, since typed
 * ones lie outside the heap, where the garbage of a long scan would pile up.
 */
export class Histogram {
  /** The span in use is from `start` up to `end`. */
  start = Infinity;
  end = 0;
  total = 0;
  readonly #pages: (number[] | undefined)[] = [];

  add(bin: number, count: number): void {
    const page = (this.#pages[bin >> PAGE_BITS] ??= new Array<number>(PAGE_BINS).fill(0));
    page[bin % PAGE_BINS]! += count;
    this.total += count;
    if (bin < this.start) this.start = bin;
    if (bin >= this.end) this.end = bin + 1;
  }

  at(bin: number): number {
    return this.#pages[bin >> PAGE_BITS]?.[bin % PAGE_BINS] ?? 0;
  }

  /** The bin of the entry that has `rank` entries above it. */
  binFromTop(rank: number): number {
    let bin = this.end - 1;
    for (let above = this.at(bin); above <= rank && bin > this.start; above += this.at(bin)) bin--;
    return bin;
  }
}
