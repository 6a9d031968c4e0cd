import type { ByteSource } from '../../base/byte-source.ts';
import type { Splice } from '../editor.ts';

/** Where each splice's inserted bytes start in the result, and the result's size. */
function landings(file: ByteSource, splices: readonly Splice[]): { starts: number[]; size: number } {
  let shift = 0;
  const starts = splices.map(({ offset, remove, insert }) => {
    const start = offset + shift;
    shift += insert.length - remove;
    return start;
  });
  return { starts, size: file.size + shift };
}

/** The index of the last of the ascending `values` that is at most `limit`, or -1. */
export function lastAtMost(values: readonly number[], limit: number): number {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle]! <= limit) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** The file as it would be after the splices. Nothing is copied until it is read. */
export function spliced(file: ByteSource, splices: readonly Splice[]): ByteSource {
  const { starts, size } = landings(file, splices);

  function readInto(target: Uint8Array, offset: number): number {
    const end = Math.min(size, offset + target.length);
    let position = offset;
    for (let i = lastAtMost(starts, offset); position < end; i++) {
      const splice = splices[i];
      const start = starts[i] ?? 0;
      const insertEnd = start + (splice?.insert.length ?? 0);
      if (splice && position < insertEnd) {
        const part = splice.insert.subarray(position - start, end - start);
        target.set(part, position - offset);
        position += part.length;
      }
      const keptEnd = Math.min(end, starts[i + 1] ?? size);
      if (position >= keptEnd) continue;
      const source = (splice ? splice.offset + splice.remove : 0) + position - insertEnd;
      position += file.readInto(target.subarray(position - offset, keptEnd - offset), source);
      if (position < keptEnd) break;
    }
    return position - offset;
  }

  function read(offset: number, length: number): Buffer {
    const buffer = Buffer.allocUnsafe(offset < 0 ? 0 : Math.max(0, Math.min(length, size - offset)));
    return buffer.subarray(0, readInto(buffer, offset));
  }

  return { size, read, readInto };
}
