import { Histogram } from './histogram.ts';
import type { Kernel } from './kernel.ts';

const RECORD_WORDS = 3;

/** A histogram that a kernel fills, as `kernels/counts.ts` lays it out. */
export class KernelCounts {
  readonly address: number;
  readonly #words: Uint32Array;

  constructor(kernel: Kernel, bins: number) {
    this.address = kernel.allocate((RECORD_WORDS + bins) * 4);
    this.#words = kernel.words.subarray(this.address / 4);
    this.#words.set([bins, bins, 0]);
  }

  toHistogram(): Histogram {
    const [, start, end] = this.#words;
    const histogram = new Histogram();
    for (let bin = start!; bin < end!; bin++) {
      const count = this.#words[RECORD_WORDS + bin]!;
      if (count > 0) histogram.add(bin, count);
    }
    return histogram;
  }
}
