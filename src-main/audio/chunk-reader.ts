import { Socket, type SocketConstructorOpts } from 'node:net';
import type { Readable } from 'node:stream';

/** A child's output, piece by piece. The child is held back while nobody reads. */
export interface ChunkReader {
  /** Null at the end. A chunk is valid only until the next is asked for. */
  next(): Promise<Uint8Array | null>;
  close(): void;
}

/** As much as a socket holds by default on Linux. */
const BUFFER_BYTES = 256 * 1024;

/** Works everywhere, at the price of a new buffer for every 64 KB. */
export function streamReader(stream: Readable): ChunkReader {
  const chunks = stream[Symbol.asyncIterator]() as AsyncIterator<Buffer, undefined>;
  // Node discards what a child that has exited left unread, unless somebody listens.
  stream.on('readable', () => {});
  return {
    next: () =>
      chunks.next().then(
        ({ value }) => value ?? null,
        () => null,
      ),
    close: () => void stream.destroy(),
  };
}

/**
 * Reads into one reused buffer, for half the processor time. Node offers that for sockets but not for a child's output,
 * so this moves the output's private handle to a socket of its own. Null where there is no such handle.
 */
export function socketReader(stream: Readable): ChunkReader | null {
  const owner = stream as { _handle?: { useUserBuffer?: unknown; readStop(): void; reading: boolean } | null };
  const handle = owner._handle;
  if (process.platform === 'win32' || typeof handle?.useUserBuffer !== 'function') return null;
  handle.readStop();
  handle.reading = false;
  owner._handle = null;
  stream.destroy();

  const buffer = Buffer.allocUnsafeSlow(BUFFER_BYTES);
  let deliver: ((chunk: Uint8Array | null) => void) | undefined;
  const callback = (length: number): boolean => {
    deliver?.(buffer.subarray(0, length));
    return false;
  };
  const options = { handle, writable: false, pauseOnCreate: true, onread: { buffer, callback } };
  const socket = new Socket(options as unknown as SocketConstructorOpts);
  // A broken connection closes the socket, and the child's exit status tells the rest.
  socket.on('error', () => {}).on('close', () => deliver?.(null));
  return {
    next: () =>
      new Promise((resolve) => {
        if (socket.destroyed) return resolve(null);
        deliver = resolve;
        socket.resume();
      }),
    close: () => void socket.destroy(),
  };
}
