import type { ByteSource } from '../../../base/byte-source.ts';
import type { Span } from '../../bytes.ts';
import { FIRST_PAGE, granuleOf, isCutShort, LAST_PAGE, pagesOf } from './pages.ts';

/** One of the complete Ogg files that a chain joins end to end (RFC 3533 §4). It spans its first to its last page. */
export interface Link extends Span {
  /** False for a link that ends within its headers. */
  hasAudio: boolean;
  /** Bytes that are no page lie between two of its pages. */
  hasGap: boolean;
  /** The file ends within its last page. */
  isCutShort: boolean;
  /** Its last page has the end-of-stream flag. Recordings of radio streams often lack the flag. */
  isEnded: boolean;
}

/** Reads the whole span. Whatever lies between two links or behind the last, such as a tag, belongs to none. */
export function linksOf(file: ByteSource, span: Span): Link[] {
  const links: Link[] = [];
  let isAmongFirstPages = false;
  for (const page of pagesOf(file, span)) {
    if (page.headerBytes === 0) continue;
    const { offset, flags } = page;
    const isFirst = (flags & FIRST_PAGE) !== 0;
    if (links.length === 0 || (isFirst && !isAmongFirstPages)) {
      links.push({ start: offset, end: offset, hasAudio: false, hasGap: false, isCutShort: false, isEnded: false });
    }
    isAmongFirstPages = isFirst;
    const link = links.at(-1)!;
    link.hasGap ||= link.end !== offset;
    link.end = offset + page.bytes.length;
    link.isCutShort = link.end === span.end && isCutShort(page);
    link.isEnded = (flags & LAST_PAGE) !== 0;
    link.hasAudio ||= !link.isCutShort && granuleOf(page) > 0n;
  }
  return links;
}
