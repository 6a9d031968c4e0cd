/** Counts by bin. It knows the span in use, so that a wide range costs nothing to go through. */
export class Histogram {
  readonly counts: Uint32Array;
  /** The span in use is from `start` up to `end`. */
  start: number;
  end = 0;
  total = 0;

  constructor(binCount: number) {
    this.counts = new Uint32Array(binCount);
    this.start = binCount;
  }

  add(bin: number, count: number): void {
    this.counts[bin]! += count;
    this.total += count;
    if (bin < this.start) this.start = bin;
    if (bin >= this.end) this.end = bin + 1;
  }

  /** The bin of the entry that has `rank` entries above it. */
  binFromTop(rank: number): number {
    let bin = this.end - 1;
    for (let above = this.counts[bin]!; above <= rank; above += this.counts[bin]!) bin--;
    return bin;
  }
}
