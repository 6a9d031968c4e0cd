import type { ByteSource } from '../../../base/byte-source.ts';
import { hasText, type Span } from '../../bytes.ts';
import { lastAtMost } from '../../edit/splices.ts';
import { checkItemCount } from '../../refusals.ts';
import { FULL, LACING_AT, SERIAL_AT } from './pages.ts';

const COMMENT_MAGIC = ['\x03vorbis', 'OpusTags'];
const PICTURE_KEY = /^(METADATA_BLOCK_PICTURE|COVERART)=/i;

/** A page of which only the header has been read. */
export interface PageOutline extends Span {
  header: Buffer;
}

function outlineAt(file: ByteSource, start: number): PageOutline | null {
  const fixed = file.read(start, LACING_AT);
  if (fixed.length < LACING_AT || !hasText(fixed, 0, 'OggS')) return null;
  const header = file.read(start, LACING_AT + fixed[LACING_AT - 1]!);
  const end = header.subarray(LACING_AT).reduce((offset, size) => offset + size, start + header.length);
  return end <= file.size ? { start, header, end } : null;
}

/** The pages of the second packet, in a file of one stream. */
function commentPages(file: ByteSource, start: number): PageOutline[] {
  const first = outlineAt(file, start);
  const pages: PageOutline[] = [];
  for (let page = first && outlineAt(file, first.end); page; page = outlineAt(file, page.end)) {
    if (page.header.readUInt32LE(SERIAL_AT) !== first!.header.readUInt32LE(SERIAL_AT)) break;
    checkItemCount(pages.push(page));
    if (page.header.subarray(LACING_AT).some((size) => size < FULL)) return pages;
  }
  return [];
}

/** The pages of Vorbis or Opus comments that hold nothing but a picture, and none of its first `keptBytes`. */
export function picturePages(file: ByteSource, start: number, keptBytes: number): PageOutline[] {
  const pages = commentPages(file, start);
  if (pages.length < 3) return [];
  // Positions count in the packet.
  const positions = [0];
  for (const { start, header, end } of pages) positions.push(positions.at(-1)! + end - start - header.length);
  const read = (position: number, length: number): Buffer => {
    const index = lastAtMost(positions, position);
    const page = pages[index];
    if (!page) return Buffer.alloc(0);
    const count = Math.min(length, positions[index + 1]! - position);
    const bytes = file.read(page.start + page.header.length + position - positions[index]!, count);
    return count < length ? Buffer.concat([bytes, read(position + count, length - count)]) : bytes;
  };
  const magic = COMMENT_MAGIC.find((text) => hasText(read(0, text.length), 0, text));
  if (!magic) return [];

  const found: PageOutline[] = [];
  let position = magic.length + 4 + read(magic.length, 4).readUInt32LE(0);
  const count = read(position, 4).readUInt32LE(0);
  checkItemCount(count);
  position += 4;
  for (let comment = 0; comment < count; comment++) {
    const [from, to] = [position + 4, position + 4 + read(position, 4).readUInt32LE(0)];
    if (PICTURE_KEY.test(read(from, 24).toString('latin1'))) {
      // The page on which the picture ends holds its base64 padding.
      found.push(...pages.filter((_, i) => positions[i]! >= from + keptBytes && positions[i + 1]! + 2 < to));
    }
    position = to;
  }
  return found;
}
