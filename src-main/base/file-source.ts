import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import type { ByteSource } from './byte-source.ts';

/** Parsers read many small headers that lie close together; one read of this size serves them all. */
const WINDOW_BYTES = 16 * 1024;

/** A view of an open file as it is now. Make a new one after writing to the file. */
export function descriptorSource(descriptor: number): ByteSource {
  const stats = fstatSync(descriptor);
  // Windows opens a folder like an empty file, where other systems fail at the first read.
  if (stats.isDirectory()) throw Object.assign(new Error('This is a folder.'), { code: 'EISDIR' });
  const { size } = stats;
  let window = Buffer.alloc(0);
  let windowOffset = 0;

  function readInto(target: Uint8Array, offset: number): number {
    let filled = 0;
    while (filled < target.length) {
      const count = readSync(descriptor, target, filled, target.length - filled, offset + filled);
      if (count === 0) break;
      filled += count;
    }
    return filled;
  }

  function read(offset: number, length: number): Buffer {
    const end = Math.min(offset + length, size);
    if (offset < 0 || end <= offset) return Buffer.alloc(0);
    if (offset < windowOffset || end > windowOffset + window.length) {
      const buffer = Buffer.allocUnsafe(Math.min(Math.max(length, WINDOW_BYTES), size - offset));
      window = buffer.subarray(0, readInto(buffer, offset));
      windowOffset = offset;
    }
    return window.subarray(offset - windowOffset, end - windowOffset);
  }

  return { size, read, readInto };
}

/** Opens a file for reading, for as long as the synchronous `use` runs. */
export function withFile<T>(path: string, use: (file: ByteSource) => T): T {
  const descriptor = openSync(path, 'r');
  try {
    return use(descriptorSource(descriptor));
  } finally {
    closeSync(descriptor);
  }
}

/** Opens a file for reading until the promise of `use` is fulfilled or rejected. */
export async function withFileAsync<T>(
  path: string,
  use: (file: ByteSource, descriptor: number) => Promise<T>,
): Promise<T> {
  const descriptor = openSync(path, 'r');
  try {
    return await use(descriptorSource(descriptor), descriptor);
  } finally {
    closeSync(descriptor);
  }
}
