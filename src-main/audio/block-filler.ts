import type { ChunkSink } from './chunk-reader.ts';

/** Gathers chunks of any size in one block, and hands that on whenever it is full. */
export class BlockFiller implements ChunkSink {
  readonly #block: Uint8Array;
  readonly #onBlock: (byteCount: number) => void | Promise<void>;
  #filled = 0;

  constructor(block: Uint8Array, onBlock: (byteCount: number) => void | Promise<void>) {
    this.#block = block;
    this.#onBlock = onBlock;
  }

  room(): Uint8Array {
    return this.#block.subarray(this.#filled);
  }

  take(chunk: Uint8Array): void | Promise<void> {
    const count = Math.min(chunk.length, this.#block.length - this.#filled);
    const isInPlace = chunk.buffer === this.#block.buffer;
    if (!isInPlace) this.#block.set(chunk.subarray(0, count), this.#filled);
    this.#filled += count;
    if (this.#filled < this.#block.length) return;
    const held = this.flush();
    if (count === chunk.length) return held;
    const rest = chunk.subarray(count);
    return held ? held.then(() => this.take(rest)) : this.take(rest);
  }

  /** Hands on what there is. */
  flush(): void | Promise<void> {
    const byteCount = this.#filled;
    this.#filled = 0;
    return this.#onBlock(byteCount);
  }
}
