import type { ByteSource } from './byte-source.ts';

/** Enough for the largest tags that are written, or for the whole of an ordinary song. */
const MAX_HELD_BYTES = 40 * 1024 * 1024;
const MAX_PIECES = 20_000;
/** A lone header costs the least. The window doubles while a parser goes on where the last one ended. */
const WINDOW = { leastBytes: 256, mostBytes: 64 * 1024, mostShare: 1 / 256 };

interface Piece {
  start: number;
  bytes: Buffer;
}

const endOf = ({ start, bytes }: Piece): number => start + bytes.length;

/**
 * The parts of one version of a file that have been read, so that several parsers cost one reading. It may outlive the
 * descriptor that they were read through. It is for the caller to make sure that the file has not changed.
 */
export class ReadCache {
  /** In order, and without overlaps. */
  #pieces: Piece[] = [];
  #heldBytes = 0;
  #last = { end: -Infinity, windowBytes: WINDOW.leastBytes };

  get heldBytes(): number {
    return this.#heldBytes;
  }

  clear(): void {
    this.#pieces = [];
    this.#heldBytes = 0;
  }

  /** Reads again all that is held, and tells whether it is still the same. */
  agreesWith(file: ByteSource): boolean {
    return this.#pieces.every(({ start, bytes }) => {
      const now = Buffer.allocUnsafe(bytes.length);
      return file.readInto(now, start) === now.length && now.equals(bytes);
    });
  }

  /** What parsers `read` is kept. Long runs, which come by `readInto`, are kept only on request and if the file fits. */
  over(file: ByteSource, { keepsAll = false } = {}): ByteSource {
    const keepsRuns = keepsAll && file.size <= MAX_HELD_BYTES;
    return {
      size: file.size,
      read: (offset, length) => this.#read(file, offset, length),
      readInto: (target, offset) => this.#readInto(file, target, offset, keepsRuns),
    };
  }

  /** The index of the first piece that ends behind the offset. */
  #indexAt(offset: number): number {
    let [low, high] = [0, this.#pieces.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (endOf(this.#pieces[middle]!) > offset) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  #hasRoomFor(bytes: number): boolean {
    return this.#heldBytes + bytes <= MAX_HELD_BYTES && this.#pieces.length < MAX_PIECES;
  }

  /** The new piece takes the place of what it covers. */
  #keep(piece: Piece): void {
    const [start, end] = [piece.start, endOf(piece)];
    if (start === end) return;
    const [first, behind] = [this.#indexAt(start), this.#indexAt(end)];
    const [left, right] = [this.#pieces[first], this.#pieces[behind]];
    const cutsRight = right !== undefined && right.start < end;
    const added = [
      ...(left && left.start < start ? [{ start: left.start, bytes: left.bytes.subarray(0, start - left.start) }] : []),
      piece,
      ...(cutsRight ? [{ start: end, bytes: right.bytes.subarray(end - right.start) }] : []),
    ];
    const removed = this.#pieces.splice(first, behind - first + Number(cutsRight), ...added);
    for (const { bytes } of added) this.#heldBytes += bytes.length;
    for (const { bytes } of removed) this.#heldBytes -= bytes.length;
  }

  #readInto(file: ByteSource, target: Uint8Array, offset: number, keeps: boolean): number {
    const end = Math.min(offset + target.length, file.size);
    let position = offset;
    while (position < end) {
      const next = this.#pieces[this.#indexAt(position)];
      if (next && next.start <= position) {
        position += next.bytes.copy(target, position - offset, position - next.start);
        continue;
      }
      const gap = target.subarray(position - offset, Math.min(end, next?.start ?? end) - offset);
      const count = file.readInto(gap, position);
      if (keeps && this.#hasRoomFor(count)) this.#keep({ start: position, bytes: Buffer.from(gap.subarray(0, count)) });
      position += count;
      if (count < gap.length) break;
    }
    return position - offset;
  }

  #windowAt(offset: number, fileSize: number): number {
    const { end, windowBytes } = this.#last;
    if (Math.abs(offset - end) > 2 * windowBytes) return WINDOW.leastBytes;
    const most = Math.min(WINDOW.mostBytes, Math.floor(fileSize * WINDOW.mostShare));
    return Math.max(WINDOW.leastBytes, Math.min(2 * windowBytes, most));
  }

  #read(file: ByteSource, offset: number, length: number): Buffer {
    const end = Math.min(offset + length, file.size);
    if (offset < 0 || end <= offset) return Buffer.alloc(0);
    const held = this.#pieces[this.#indexAt(offset)];
    if (held && held.start <= offset && end <= endOf(held)) {
      return held.bytes.subarray(offset - held.start, end - held.start);
    }
    const last = this.#pieces[this.#indexAt(end - 1)];
    const holdsEnd = last !== undefined && last.start < end;
    if (!holdsEnd && !this.#hasRoomFor(end - offset)) return file.read(offset, length);

    const windowBytes = holdsEnd ? 0 : this.#windowAt(offset, file.size);
    const buffer = Buffer.allocUnsafe(Math.min(Math.max(end - offset, windowBytes), file.size - offset));
    const bytes = buffer.subarray(0, this.#readInto(file, buffer, offset, false));
    if (!holdsEnd) this.#last = { end: offset + bytes.length, windowBytes };
    if (bytes.length <= MAX_HELD_BYTES) this.#keep({ start: offset, bytes });
    return bytes.subarray(0, end - offset);
  }
}
