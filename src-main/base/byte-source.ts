/** Random access to a file's bytes, so that no reader has to hold the whole file. */
export interface ByteSource {
  readonly size: number;
  /** Gives fewer bytes only at the end of the file. The result stays valid, and must not be modified. */
  read(offset: number, length: number): Buffer;
  /** Fills a buffer that the caller reuses, for long runs of audio. Returns the number of bytes read. */
  readInto(target: Uint8Array, offset: number): number;
  /**
   * For Ogg and Matroska, whose structure only a walk through the audio can tell: stretches that an earlier walk found
   * to be whole pages or clusters of audio and nothing else. A parser that comes to the start of one may jump to its end.
   */
  readonly audioRuns?: readonly { start: number; end: number }[];
}

export function bufferSource(bytes: Uint8Array): ByteSource {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  return {
    size: buffer.length,
    read: (offset, length) => buffer.subarray(offset, offset + length),
    readInto: (target, offset) => (offset < buffer.length ? buffer.copy(target, 0, offset) : 0),
  };
}

const CHUNK_BYTES = 256 * 1024;

/** The bytes from `start` up to `end`. Each chunk is valid only until the next is asked for. */
export function* chunksOf(file: ByteSource, start: number, end: number): Generator<Buffer> {
  const buffer = Buffer.allocUnsafe(Math.max(0, Math.min(CHUNK_BYTES, end - start)));
  for (let offset = start; offset < end;) {
    const length = file.readInto(buffer.subarray(0, Math.min(buffer.length, end - offset)), offset);
    if (length === 0) return;
    yield buffer.subarray(0, length);
    offset += length;
  }
}
