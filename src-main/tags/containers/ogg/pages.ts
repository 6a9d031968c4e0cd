import type { ByteSource } from '../../../base/byte-source.ts';
import { hasText, runAt, type Span } from '../../bytes.ts';
import { oggCrc } from '../../checksums.ts';
import { difference } from '../../edit/difference.ts';
import type { Splice } from '../../editor.ts';

// RFC 3533 §6.
export const CONTINUED = 1;
export const FIRST_PAGE = 2;
export const LAST_PAGE = 4;
export const FLAGS_AT = 5;
export const GRANULE_AT = 6;
export const SERIAL_AT = 14;
export const SEQUENCE_AT = 18;
export const CRC_AT = 22;
export const LACING_AT = 27;
/** The most segments on a page, and the size of every segment that does not end a packet. */
export const FULL = 255;
const CAPTURE = 0x4f676753;
const MAX_PAGE_BYTES = LACING_AT + FULL + FULL * FULL;
const WINDOW_BYTES = 4 * 65536;
/** Most walks end at the first page of audio. One that goes on beyond this many is taken to read them all. */
const SINGLY_READ_AUDIO_PAGES = 2;

export type Codec = 'vorbis' | 'opus' | 'speex' | 'oggflac';
const CODEC_MAGIC: [Codec, string][] = [
  ['vorbis', '\x01vorbis'],
  ['opus', 'OpusHead'],
  ['speex', 'Speex   '],
  ['oggflac', '\x7fFLAC'],
];

export interface Page {
  offset: number;
  /** Shorter than the lacing values say if the file is cut short. */
  bytes: Buffer;
  /** Zero for bytes between pages, which have no flags and no serial number either. */
  headerBytes: number;
  flags: number;
  serial: number;
}

/** Where the page that starts at `at` says that it ends. Null if the window has no whole page header there. */
function statedEnd(window: Buffer, at: number): number | null {
  const isPage = at + LACING_AT <= window.length && window.readUInt32BE(at) === CAPTURE && window[at + 4] === 0;
  const bodyStart = isPage ? at + LACING_AT + window[at + LACING_AT - 1]! : Infinity;
  if (bodyStart > window.length) return null;
  let end = bodyStart;
  for (let i = at + LACING_AT; i < bodyStart; i++) end += window[i]!;
  return end;
}

function pageAt(window: Buffer, at: number, offset: number): Page {
  const end = statedEnd(window, at);
  if (end === null) {
    const next = window.indexOf('OggS', at + 1);
    // The window may end within a capture pattern.
    const junkEnd = next >= 0 ? next : Math.max(at + 1, window.length - 3);
    return { offset, bytes: window.subarray(at, junkEnd), headerBytes: 0, flags: 0, serial: -1 };
  }
  const [flags, serial] = [window[at + FLAGS_AT]!, window.readUInt32LE(at + SERIAL_AT)];
  return {
    offset,
    bytes: window.subarray(at, end),
    headerBytes: LACING_AT + window[at + LACING_AT - 1]!,
    flags,
    serial,
  };
}

function* pagesInBulk(file: ByteSource, { start, end }: Span): Generator<Page> {
  const buffer = Buffer.allocUnsafe(Math.min(WINDOW_BYTES, end - start));
  let [base, kept] = [start, 0];
  for (let isLast = false; !isLast;) {
    const wanted = Math.min(buffer.length, end - base);
    const window = buffer.subarray(0, kept + file.readInto(buffer.subarray(kept, wanted), base + kept));
    isLast = base + window.length === end || window.length < wanted;
    let at = 0;
    while (at < (isLast ? window.length : window.length - MAX_PAGE_BYTES)) {
      const page = pageAt(window, at, base + at);
      at += page.bytes.length;
      yield page;
    }
    kept = window.copy(buffer, 0, at);
    base += at;
  }
}

/** Every byte of the span, as pages and what lies between them. Each is valid only until the next is asked for. */
export function* pagesOf(file: ByteSource, { start, end }: Span): Generator<Page> {
  let offset = start;
  for (let audioPages = 0; audioPages < SINGLY_READ_AUDIO_PAGES;) {
    const length = statedEnd(file.read(offset, Math.min(LACING_AT + FULL, end - offset)), 0);
    if (length === null) break;
    const page = pageAt(file.read(offset, Math.min(length, end - offset)), 0, offset);
    if (endsAudio(page)) audioPages++;
    offset += page.bytes.length;
    yield page;
  }
  yield* pagesInBulk(file, { start: offset, end });
}

/** The same, but each run of audio that the file is known to have comes as its span, and is not read. */
export function* pagesAndRunsOf(file: ByteSource, { start, end }: Span): Generator<Page | Span> {
  for (let offset = start; ;) {
    let run = runAt(file, offset, end);
    for (const page of run ? [] : pagesOf(file, { start: offset, end })) {
      yield page;
      run = runAt(file, page.offset + page.bytes.length, end);
      if (run) break;
    }
    if (!run) return;
    yield run;
    offset = run.end;
  }
}

export function isRun(part: Page | Span): part is Span {
  return 'end' in part;
}

export function lacingOf({ bytes, headerBytes }: Page): Buffer {
  return bytes.subarray(LACING_AT, headerBytes);
}

/** The granule position is 0 on pages of headers, and -1 on a page on which no packet ends. */
export function granuleOf({ bytes }: Page): bigint {
  return bytes.readBigInt64LE(GRANULE_AT);
}

/** Whether a packet of audio ends on this page. */
export function endsAudio(page: Page): boolean {
  return page.headerBytes > 0 && granuleOf(page) !== 0n && granuleOf(page) !== -1n;
}

/** Whether the span ends within this page's body. */
export function isCutShort(page: Page): boolean {
  return lacingOf(page).reduce((length, size) => length + size, page.headerBytes) > page.bytes.length;
}

/** The size of the pages before the first on which audio ends. The comments make up nearly all of a large one. */
export function headerPageBytes(file: ByteSource, span: Span): number {
  for (const page of pagesAndRunsOf(file, span)) {
    if (isRun(page)) return page.start - span.start;
    if (page.headerBytes === 0 || endsAudio(page)) return page.offset - span.start;
  }
  return span.end - span.start;
}

/** The audio codec of the stream that this page begins, if it begins one. */
export function codecOf(page: Page): Codec | undefined {
  if (!(page.flags & FIRST_PAGE)) return undefined;
  return CODEC_MAGIC.find(([, magic]) => hasText(page.bytes, page.headerBytes, magic))?.[0];
}

/** A converter that is given a cover makes a Theora stream of it, and copies the tags into that stream too. */
export function beginsTheora(page: Page): boolean {
  return (page.flags & FIRST_PAGE) !== 0 && hasText(page.bytes, page.headerBytes, '\x80theora');
}

/** The first audio stream. The first pages of all streams come before any other, a video's or a skeleton's included. */
export function firstCodec(file: ByteSource, stream: Span): Codec | undefined {
  for (const page of pagesOf(file, { start: stream.start, end: Math.min(stream.end, stream.start + MAX_PAGE_BYTES) })) {
    if (!(page.flags & FIRST_PAGE)) break;
    if (codecOf(page)) return codecOf(page);
  }
  return undefined;
}

/** Changes some bytes of a page, and its checksum with them. A checksum that was wrong stays wrong by the same bits. */
export function patchPage(page: Page, patch: (bytes: Buffer) => void): Splice[] {
  const bytes = Buffer.from(page.bytes);
  patch(bytes);
  bytes.writeInt32LE(bytes.readInt32LE(CRC_AT) ^ oggCrc(page.bytes) ^ oggCrc(bytes), CRC_AT);
  return difference(page.offset, page.bytes, bytes);
}
