import { PIECE_FRAMES } from '../../src-shared/preview.ts';
import { toProblem } from '../base/errors.ts';
import type { WorkerPool } from '../pool/worker-pool.ts';
import type { Piece } from './piece-cutter.ts';
import type * as Tasks from './tasks.ts';

/** A player keeps a few seconds ahead, so one that has asked for nothing for this long has gone. */
const IDLE_MS = 8000;
/** The pool for what the user is waiting for must keep a worker free for covers. */
const MOST_STREAMS = 2;

/** A worker that decodes one file, a piece at a time as it is asked. */
class Stream {
  /** The key of the request that this stream can answer next: its source and its first frame. Null while a piece is under way. */
  offers: string | null = null;
  idleTimer: NodeJS.Timeout | undefined;
  readonly #demand = new Int32Array(new SharedArrayBuffer(4));
  readonly #controller = new AbortController();
  #waiter: PromiseWithResolvers<Piece> | undefined;
  #failure: Error | undefined;

  constructor(pool: WorkerPool, source: Tasks.PreviewSource, frame: number) {
    const options = { signal: this.#controller.signal, onProgress: (piece: Piece) => this.#waiter?.resolve(piece) };
    pool
      .client<typeof Tasks>('preview')('render', { source, frame, demand: this.#demand }, options)
      .catch((error: unknown) => {
        this.#failure = toProblem(error);
        this.#waiter?.reject(this.#failure);
      });
  }

  next(): Promise<Piece> {
    if (this.#failure) return Promise.reject(this.#failure);
    this.offers = null;
    this.#waiter = Promise.withResolvers();
    this.#wake();
    return this.#waiter.promise;
  }

  close(): void {
    this.#controller.abort();
    this.#wake();
  }

  #wake(): void {
    clearTimeout(this.idleTimer);
    Atomics.add(this.#demand, 0, 1);
    Atomics.notify(this.#demand, 0);
  }
}

/**
 * Any piece can be asked for at any time. But ffmpeg cannot seek to the sample in every format, and filters have a
 * memory, so the decoder stays open for a few seconds in case the next request is for the piece that follows.
 */
export class PreviewStreams {
  readonly #pool: WorkerPool;
  readonly #streams = new Map<string, Stream>();

  constructor(pool: WorkerPool) {
    this.#pool = pool;
  }

  async piece(name: string, source: Tasks.PreviewSource, frame: number): Promise<Piece> {
    const placeAt = (at: number): string => JSON.stringify([source, at]);
    const known = this.#streams.get(name);
    const stream = known?.offers === placeAt(frame) ? known : this.#open(name, source, frame);
    let goesOn = false;
    try {
      const piece = await stream.next();
      goesOn = piece.frames === PIECE_FRAMES;
      return piece;
    } finally {
      if (this.#streams.get(name) === stream) {
        stream.offers = placeAt(frame + PIECE_FRAMES);
        if (goesOn) stream.idleTimer = setTimeout(() => this.close(name), IDLE_MS).unref();
        else this.close(name);
      }
    }
  }

  close(name: string): void {
    this.#streams.get(name)?.close();
    this.#streams.delete(name);
  }

  #open(name: string, source: Tasks.PreviewSource, frame: number): Stream {
    this.close(name);
    for (const [other, { offers }] of this.#streams) {
      if (offers !== null && this.#streams.size >= MOST_STREAMS) this.close(other);
    }
    const stream = new Stream(this.#pool, source, frame);
    this.#streams.set(name, stream);
    return stream;
  }
}
