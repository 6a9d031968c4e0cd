import type { ByteSource } from '../../../base/byte-source.ts';
import { NO_BYTES } from '../../bytes.ts';
import { oggCrc } from '../../checksums.ts';
import { difference } from '../../edit/difference.ts';
import type { Splice } from '../../editor.ts';
import { checkItemCount, checkMetadataSize, damage } from '../../refusals.ts';
import {
  CONTINUED,
  CRC_AT,
  FIRST_PAGE,
  FLAGS_AT,
  FULL,
  GRANULE_AT,
  LACING_AT,
  lacingOf,
  LAST_PAGE,
  type Page,
  pagesOf,
  patchPage,
  SEQUENCE_AT,
} from './pages.ts';
import type { CommentedStream } from './streams.ts';

/** The pages that the comment packet of one stream touches. */
export interface CommentPages {
  codec: CommentedStream['codec'];
  pages: Page[];
  packet: Buffer;
  /** The lacing values of the packets that share the first and the last page with it. */
  lacingBefore: number[];
  lacingAfter: number[];
}

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
const bodyOf = (page: Page): Buffer => page.bytes.subarray(page.headerBytes);
const endOf = (page: Page): number => page.offset + page.bytes.length;

export function findCommentPages(
  file: ByteSource,
  { codec, serial, start }: CommentedStream,
  end: number,
): CommentPages {
  const pages: Page[] = [];
  let lacingBefore: number[] = [];
  let packets = 0;
  for (const page of pagesOf(file, { start, end })) {
    checkMetadataSize(page.offset - start);
    if (page.headerBytes === 0) break;
    if (page.serial !== serial) continue;
    if (page.flags & FIRST_PAGE && page.offset > start) break;

    const lacing = [...lacingOf(page)];
    if (oggCrc(page.bytes) !== page.bytes.readUInt32LE(CRC_AT) || bodyOf(page).length < sum(lacing)) break;
    for (const [index, size] of lacing.entries()) {
      if (packets === 1 && pages.at(-1)?.offset !== page.offset) {
        if (pages.length === 0) lacingBefore = lacing.slice(0, index);
        checkItemCount(pages.push({ ...page, bytes: Buffer.from(page.bytes) }));
      }
      if (size === FULL || ++packets < 2) continue;
      const lacingAfter = lacing.slice(index + 1);
      const bodies = Buffer.concat(pages.map(bodyOf));
      const packet = bodies.subarray(sum(lacingBefore), bodies.length - sum(lacingAfter));
      return { codec, pages, packet, lacingBefore, lacingAfter };
    }
  }
  throw damage('the Ogg pages that hold its comments are broken or missing');
}

/** The longest packet that needs no further page. */
export function roomInPages({ pages, lacingBefore, lacingAfter }: CommentPages): number {
  return (pages.length * FULL - lacingBefore.length - lacingAfter.length) * FULL - 1;
}

/** The number of segments for each page. Pages are added or dropped only if they must be, and then at the front. */
function segmentCounts({ pages, lacingAfter }: CommentPages, total: number): number[] {
  const counts = pages.map((page) => page.headerBytes - LACING_AT);
  let excess = total - sum(counts);
  for (let i = counts.length - 1; i >= 0; i--) {
    // The last page keeps the packets that follow the comments, since its granule position is theirs.
    const least = i === counts.length - 1 ? lacingAfter.length + 1 : 1;
    const count = Math.max(least, Math.min(FULL, counts[i]! + excess));
    excess -= count - counts[i]!;
    counts[i] = count;
  }
  for (; excess > 0; excess -= FULL) counts.unshift(Math.min(FULL, excess));
  return excess < 0 && counts.length === pages.length ? counts.slice(-excess) : counts;
}

function buildPages(old: CommentPages, packet: Buffer): Buffer[] {
  const [first, last] = [old.pages[0]!, old.pages.at(-1)!];
  const own = Buffer.alloc(Math.floor(packet.length / FULL) + 1, FULL);
  own[own.length - 1] = packet.length % FULL;
  const lacing = Buffer.concat([Buffer.from(old.lacingBefore), own, Buffer.from(old.lacingAfter)]);
  const after = last.bytes.subarray(last.bytes.length - sum(old.lacingAfter));
  const body = Buffer.concat([bodyOf(first).subarray(0, sum(old.lacingBefore)), packet, after]);

  let [segment, offset] = [0, 0];
  return segmentCounts(old, lacing.length).map((count, i, counts) => {
    const values = lacing.subarray(segment, segment + count);
    const size = sum([...values]);
    const page = Buffer.concat([
      last.bytes.subarray(0, LACING_AT - 1),
      Buffer.of(count),
      values,
      body.subarray(offset, offset + size),
    ]);
    const isLast = i === counts.length - 1;
    const opening = i === 0 ? first.flags & (FIRST_PAGE | CONTINUED) : lacing[segment - 1] === FULL ? CONTINUED : 0;
    page[FLAGS_AT] = opening | (isLast ? last.flags & LAST_PAGE : 0);
    // RFC 3533 §6: -1 marks a page on which no packet ends.
    if (!isLast) page.writeBigInt64LE(values.every((value) => value === FULL) ? -1n : 0n, GRANULE_AT);
    page.writeUInt32LE((first.bytes.readUInt32LE(SEQUENCE_AT) + i) >>> 0, SEQUENCE_AT);
    page.writeUInt32LE(oggCrc(page), CRC_AT);
    segment += count;
    offset += size;
    return page;
  });
}

function renumbering(file: ByteSource, last: Page, end: number, shift: number): Splice[] {
  const splices: Splice[] = [];
  if (shift === 0 || last.flags & LAST_PAGE) return splices;
  for (const page of pagesOf(file, { start: endOf(last), end })) {
    if (page.serial !== last.serial) continue;
    if (page.flags & FIRST_PAGE) break;
    splices.push(
      ...patchPage(page, (bytes) => bytes.writeUInt32LE((bytes.readUInt32LE(SEQUENCE_AT) + shift) >>> 0, SEQUENCE_AT)),
    );
    if (page.flags & LAST_PAGE) break;
  }
  return splices;
}

/** Pages of other streams that lie between those of the comments stay where they are. */
export function replaceCommentPacket(file: ByteSource, end: number, old: CommentPages, packet: Buffer): Splice[] {
  const [first, last] = [old.pages[0]!, old.pages.at(-1)!];
  const stored = file.read(first.offset, endOf(last) - first.offset);
  const pages = buildPages(old, packet);
  const added = pages.length - old.pages.length;
  const parts = old.pages.flatMap((page, i) => [
    pages[i + added] ?? NO_BYTES,
    stored.subarray(endOf(page) - first.offset, (old.pages[i + 1]?.offset ?? endOf(page)) - first.offset),
  ]);
  const rebuilt = Buffer.concat([...pages.slice(0, Math.max(0, added)), ...parts]);
  return [...difference(first.offset, stored, rebuilt), ...renumbering(file, last, end, added)];
}
