import { Socket, type SocketConstructorOpts } from 'node:net';
import type { Readable } from 'node:stream';

export interface ChunkSink {
  /** Where the next bytes are wanted. A reader may put them there, and hand over that part as the chunk. Never empty. */
  room(): Uint8Array;
  /** The chunk stays valid, and the child is held back, until the promise that this may return has resolved. */
  take(chunk: Uint8Array): void | Promise<void>;
}

/** A child's output, piece by piece. The child is held back while nobody reads. */
export interface ChunkReader {
  /** Null at the end. A chunk is valid only until the next is asked for. */
  next(): Promise<Uint8Array | null>;
  /** Gives the sink all the rest. It fails if the sink does. */
  pour(sink: ChunkSink): Promise<void>;
  close(): void;
}

/** As much as a socket holds by default on Linux. */
const BUFFER_BYTES = 256 * 1024;

/** Works everywhere, at the price of a new buffer for every 64 KB. */
export function streamReader(stream: Readable): ChunkReader {
  const chunks = stream[Symbol.asyncIterator]() as AsyncIterator<Buffer, undefined>;
  // Node discards what a child that has exited left unread, unless somebody listens.
  stream.on('readable', () => {});
  const next = (): Promise<Uint8Array | null> =>
    chunks.next().then(
      ({ value }) => value ?? null,
      () => null,
    );
  return {
    next,
    async pour(sink) {
      for (let chunk = await next(); chunk; chunk = await next()) await sink.take(chunk);
    },
    close: () => void stream.destroy(),
  };
}

class SocketReader implements ChunkReader {
  readonly #socket: Socket;
  readonly #spare: Uint8Array;
  /** The buffer for the next read. Node asks for it right after each read, and keeps it through a pause. */
  #target: Uint8Array;
  /** Returns the next target, or nothing to pause. */
  #onChunk: (chunk: Uint8Array) => Uint8Array | void = () => {};
  #onEnd = (): void => {};

  constructor(handle: object, bufferBytes: number) {
    this.#target = this.#spare = Buffer.allocUnsafeSlow(bufferBytes);
    const callback = (length: number, target: Uint8Array): boolean => {
      const next = this.#onChunk(target.subarray(0, length));
      this.#target = next ?? this.#spare;
      return next !== undefined;
    };
    const options = { handle, writable: false, pauseOnCreate: true, onread: { buffer: () => this.#target, callback } };
    this.#socket = new Socket(options as unknown as SocketConstructorOpts);
    // A broken connection closes the socket, and the child's exit status tells the rest.
    this.#socket.on('error', () => {}).on('close', () => this.#onEnd());
  }

  next(): Promise<Uint8Array | null> {
    return this.#readUntilPause<Uint8Array>((chunk, pause) => pause(chunk));
  }

  async pour(sink: ChunkSink): Promise<void> {
    const take = (chunk: Uint8Array, pause: (wait: () => Promise<void>) => void): Uint8Array | void => {
      try {
        const held = sink.take(chunk);
        return held ? pause(() => held) : sink.room();
      } catch (error) {
        pause(() => Promise.reject(error));
      }
    };
    for (let wait; (wait = await this.#readUntilPause(take));) await wait();
  }

  close(): void {
    this.#socket.destroy();
  }

  /** Resolves to what `pause` is given, or to null at the end. */
  #readUntilPause<T>(onChunk: (chunk: Uint8Array, pause: (value: T) => void) => Uint8Array | void): Promise<T | null> {
    return new Promise((resolve) => {
      if (this.#socket.destroyed) return resolve(null);
      this.#onChunk = (chunk) => onChunk(chunk, resolve);
      this.#onEnd = () => resolve(null);
      this.#socket.resume();
    });
  }
}

/**
 * Reads straight into a sink's memory, or into one reused buffer. Node offers that for sockets but not for a child's
 * output, so this moves the output's private handle to a socket of its own. Null where there is no such handle.
 */
export function socketReader(stream: Readable, bufferBytes = BUFFER_BYTES): ChunkReader | null {
  const owner = stream as { _handle?: { useUserBuffer?: unknown; readStop(): void; reading: boolean } | null };
  const handle = owner._handle;
  if (process.platform === 'win32' || typeof handle?.useUserBuffer !== 'function') return null;
  handle.readStop();
  handle.reading = false;
  owner._handle = null;
  stream.destroy();
  return new SocketReader(handle, bufferBytes);
}
