import type { ByteSource } from '../base/byte-source.ts';
import type { ByteRange } from './ffmpeg-input.ts';

export interface OggChain {
  /** Complete streams, one after another (RFC 3533 §4). ffmpeg drops or garbles a link that differs from the first. */
  links: ByteRange[];
  /** A break in the run of pages. ffmpeg passes over these in silence. */
  damage: string | null;
}

const CAPTURE_PATTERN = 'OggS\0';
const HEADER_BYTES = 27;
const FIRST_PAGE_FLAG = 2;
const SEARCH_BYTES = 64 * 1024;

/** Null if no page starts here. The end may lie beyond the file's. */
function pageAt(file: ByteSource, offset: number): { isFirst: boolean; hasAudio: boolean; end: number } | null {
  const header = file.read(offset, HEADER_BYTES + 255);
  if (header.toString('latin1', 0, CAPTURE_PATTERN.length) !== CAPTURE_PATTERN) return null;
  const tableEnd = HEADER_BYTES + (header[HEADER_BYTES - 1] ?? 0);
  let end = offset + tableEnd;
  for (let index = HEADER_BYTES; index < tableEnd; index++) end += header[index] ?? 0;
  // The granule position is 0 on pages of headers, and -1 on those that end no packet.
  const hasAudio = end <= file.size && header.readBigInt64LE(6) > 0n;
  return { isFirst: ((header[5] ?? 0) & FIRST_PAGE_FLAG) !== 0, hasAudio, end };
}

function nextPageOffset(file: ByteSource, from: number): number {
  for (let offset = from; offset < file.size; offset += SEARCH_BYTES) {
    const index = file.read(offset, SEARCH_BYTES + CAPTURE_PATTERN.length).indexOf(CAPTURE_PATTERN);
    if (index >= 0) return offset + index;
  }
  return file.size;
}

/** Null for a file that is not Ogg. Whatever lies between two links or after the last, such as a tag, is left out. */
export function findOggChain(file: ByteSource): OggChain | null {
  if (!pageAt(file, 0)) return null;
  const links: (ByteRange & { hasAudio: boolean })[] = [];
  let damage: string | null = null;
  let amongFirstPages = false;
  for (let offset = 0; offset < file.size;) {
    const page = pageAt(file, offset);
    if (!page) {
      offset = nextPageOffset(file, offset);
      continue;
    }
    if (links.length === 0 || (page.isFirst && !amongFirstPages))
      links.push({ start: offset, end: offset, hasAudio: false });
    const link = links.at(-1)!;
    if (link.end !== offset) damage ??= 'Part of the audio is missing or garbled.';
    if (page.end > file.size) damage ??= 'The file is cut short.';
    link.hasAudio ||= page.hasAudio;
    amongFirstPages = page.isFirst;
    offset = link.end = Math.min(page.end, file.size);
  }
  // A recording of a radio stream may end within the headers of the next song.
  const playable = links.filter((link) => link.hasAudio);
  return { links: playable.length > 0 ? playable : links.slice(0, 1), damage };
}
