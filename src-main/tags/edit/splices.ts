import type { ByteSource } from '../../base/byte-source.ts';
import { NO_BYTES, type Span } from '../bytes.ts';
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

/** Gives a function that tells where the splices carry a span of the file. It gives null for one that they touch. */
export function spanTracker(splices: readonly Splice[]): (span: Span) => Span | null {
  const offsets = splices.map(({ offset }) => offset);
  let growth = 0;
  const shifts = splices.map(({ remove, insert }) => (growth += insert.length - remove));
  return ({ start, end }) => {
    const index = lastAtMost(offsets, end - 1);
    const last = splices[index];
    if (last && last.offset + last.remove > start) return null;
    const shift = shifts[index] ?? 0;
    return { start: start + shift, end: end + shift };
  };
}

/** The file as it would be after the splices. Nothing is copied until it is read. */
export function spliced(file: ByteSource, splices: readonly Splice[]): ByteSource {
  const { starts, size } = landings(file, splices);

  /** The bytes from `offset` up to `end`, as parts of the insertions and as spans of the file. */
  function* partsOf(offset: number, end: number): Generator<Span | Uint8Array> {
    for (let i = lastAtMost(starts, offset), position = offset; position < end; i++) {
      const splice = splices[i];
      const start = starts[i] ?? 0;
      const insertEnd = start + (splice?.insert.length ?? 0);
      if (splice && position < insertEnd) {
        const part = splice.insert.subarray(position - start, end - start);
        yield part;
        position += part.length;
      }
      const keptEnd = Math.min(end, starts[i + 1] ?? size);
      if (position >= keptEnd) continue;
      const shift = (splice ? splice.offset + splice.remove : 0) - insertEnd;
      yield { start: position + shift, end: keptEnd + shift };
      position = keptEnd;
    }
  }

  function readInto(target: Uint8Array, offset: number): number {
    let filled = 0;
    for (const part of partsOf(offset, Math.min(size, offset + target.length))) {
      if (part instanceof Uint8Array) {
        target.set(part, filled);
        filled += part.length;
        continue;
      }
      const count = file.readInto(target.subarray(filled, filled + part.end - part.start), part.start);
      filled += count;
      if (count < part.end - part.start) break;
    }
    return filled;
  }

  /** Several parsers read the same tag, and joining a large one anew for each would multiply the memory. */
  let joined = { offset: 0, bytes: NO_BYTES };

  function read(offset: number, length: number): Buffer {
    const at = offset - joined.offset;
    if (at >= 0 && length > 0 && at + length <= joined.bytes.length) return joined.bytes.subarray(at, at + length);
    const parts = offset < 0 ? [] : [...partsOf(offset, Math.min(size, offset + length))];
    const pieces = parts.map((part) =>
      part instanceof Uint8Array ? part : file.read(part.start, part.end - part.start),
    );
    if (pieces.length === 1 && Buffer.isBuffer(pieces[0])) return pieces[0];
    const bytes = Buffer.concat(pieces);
    if (bytes.length > joined.bytes.length) joined = { offset, bytes };
    return bytes;
  }

  const audioRuns = file.audioRuns?.map(spanTracker(splices)).filter((run) => run !== null);
  return { size, read, readInto, audioRuns };
}
