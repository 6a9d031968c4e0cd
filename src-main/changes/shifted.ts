import { FORMATS, type Format } from '../../src-shared/formats.ts';
import type { ByteSource } from '../base/byte-source.ts';
import { editorFor } from '../tags/registry.ts';
import type { Baker, Shift, Splice } from '../tags/editor.ts';
import { refusal } from '../tags/refusals.ts';

const BLOCK_BYTES = 256 * 1024;
const CACHED_BLOCKS = 64;

const BAKEABLE = Object.values(FORMATS).flatMap(({ name, isBakeable }) => (isBakeable ? name : []));

export const CANNOT_BAKE = `Gain can be baked only into ${BAKEABLE.slice(0, -1).join(', ')} and ${BAKEABLE.at(-1)}. To change the audio itself, export a copy.`;

export function bakerFor(format: Format): Baker {
  const { baker } = editorFor(format);
  if (!baker) throw refusal(CANNOT_BAKE);
  return baker;
}

/** Gives the file's blocks with the splices made. Going back to one that has left the cache starts the splices over. */
function blockReader(file: ByteSource, splices: Shift): (index: number) => Buffer {
  const cache = new Map<number, Buffer>();
  let rest: Iterator<Splice, undefined>;
  let next: Splice | undefined;
  let reached = Infinity;

  function load(start: number): Buffer {
    const isFarAhead = splices.from !== undefined && start > reached + CACHED_BLOCKS * BLOCK_BYTES;
    if (start < reached || isFarAhead) next = (rest = splices.from?.(start) ?? splices[Symbol.iterator]()).next().value;
    const block = Buffer.alloc(Math.min(BLOCK_BYTES, file.size - start));
    file.readInto(block, start);
    reached = start + block.length;
    for (; next && next.offset < reached; next = rest.next().value) {
      const at = next.offset - start;
      block.set(next.insert.subarray(Math.max(0, -at), block.length - at), Math.max(0, at));
      if (next.offset + next.insert.length > reached) break;
    }
    return block;
  }

  return (index) => {
    const block = cache.get(index) ?? load(index * BLOCK_BYTES);
    cache.set(index, block);
    if (cache.size > CACHED_BLOCKS) cache.delete(cache.keys().next().value!);
    return block;
  };
}

/** The file as it would be with `steps` baked in. A long file has millions of splices, so they are never all held. */
export function shifted(file: ByteSource, format: Format, steps: number): ByteSource {
  if (steps === 0) return file;
  const blockAt = blockReader(file, bakerFor(format).shift(file, steps));
  const restOfBlock = (offset: number): Buffer =>
    blockAt(Math.floor(offset / BLOCK_BYTES)).subarray(offset % BLOCK_BYTES);

  function readInto(target: Uint8Array, offset: number): number {
    const length = Math.max(0, Math.min(target.length, file.size - offset));
    for (let filled = 0; filled < length;) filled += restOfBlock(offset + filled).copy(target, filled);
    return length;
  }

  function read(offset: number, length: number): Buffer {
    if (offset < 0 || offset >= file.size || length <= 0) return Buffer.alloc(0);
    const rest = restOfBlock(offset);
    if (length <= rest.length) return rest.subarray(0, length);
    const bytes = Buffer.allocUnsafe(Math.min(length, file.size - offset));
    return bytes.subarray(0, readInto(bytes, offset));
  }

  return { size: file.size, read, readInto };
}
