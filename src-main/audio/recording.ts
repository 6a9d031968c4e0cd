import type { ChunkSink } from './chunk-reader.ts';
import type { DecoderRun } from './decoder.ts';

const PAGE_BYTES = 256 * 1024;

/** Memory for recordings. It is used again and again, since fresh pages cost more than the samples that fill them. */
export class Pages {
  readonly #pages: Uint8Array[] = [];
  readonly #mostBytes: number;
  #used = 0;

  constructor(mostBytes: number) {
    this.#mostBytes = mostBytes;
  }

  take(): Uint8Array {
    if (this.#used * PAGE_BYTES >= this.#mostBytes) throw new RangeError('The recordings do not fit in memory.');
    return (this.#pages[this.#used++] ??= new Uint8Array(PAGE_BYTES));
  }

  /** The recordings that were made so far must not be used again. */
  releaseAll(): void {
    this.#used = 0;
  }
}

/** All that ffmpeg wrote for one file, in a run that ended well and drew no complaint. */
export class Recording implements ChunkSink {
  readonly #pages: Pages;
  readonly #full: Uint8Array[] = [];
  #page: Uint8Array;
  #filled = 0;

  constructor(pages: Pages) {
    this.#pages = pages;
    this.#page = pages.take();
  }

  room(): Uint8Array {
    return this.#page.subarray(this.#filled);
  }

  take(chunk: Uint8Array): void {
    const count = Math.min(chunk.length, PAGE_BYTES - this.#filled);
    const isInPlace = chunk.buffer === this.#page.buffer;
    if (!isInPlace) this.#page.set(chunk.subarray(0, count), this.#filled);
    this.#filled += count;
    if (this.#filled < PAGE_BYTES) return;
    this.#full.push(this.#page);
    this.#page = this.#pages.take();
    this.#filled = 0;
    if (count < chunk.length) this.take(chunk.subarray(count));
  }

  /** Stands in for the process, from its start. */
  replay(): DecoderRun {
    const chunks = [...this.#full, this.#page.subarray(0, this.#filled)];
    return {
      read: async () => chunks.shift() ?? null,
      async pour(sink) {
        for (const chunk of chunks.splice(0)) await sink.take(chunk);
      },
      finish: async () => ({ exitCode: 0, complaints: [] }),
      stop: async () => {},
    };
  }
}
