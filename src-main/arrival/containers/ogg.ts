import type { ByteSource } from '../../base/byte-source.ts';
import type { Span } from '../../tags/bytes.ts';
import { oggCrc } from '../../tags/checksums.ts';
import { linksOf } from '../../tags/containers/ogg/links.ts';
import { CRC_AT, FULL, LACING_AT, LAST_PAGE, pagesOf } from '../../tags/containers/ogg/pages.ts';
import type { Flaw, Suspect } from '../check.ts';
import { beginsLike, flawBehindAudio } from '../cut-tag.ts';
import { overlapBytes, zeroRuns } from '../zeros.ts';

const MAX_PAGE_BYTES = LACING_AT + FULL + FULL * FULL;

/** Zeros are in order in a page whose checksum is right, and behind the page that ends a stream. */
function isHole(file: ByteSource, stream: Span, run: Span): boolean {
  const around = {
    start: Math.max(stream.start, run.start - MAX_PAGE_BYTES),
    end: Math.min(stream.end, run.end + MAX_PAGE_BYTES),
  };
  let isEnded = false;
  for (const { offset, bytes, headerBytes, flags } of pagesOf(file, around)) {
    if (offset >= run.end) break;
    if (headerBytes > 0) isEnded = (flags & LAST_PAGE) !== 0;
    if (overlapBytes(run, { start: offset, end: offset + bytes.length }) === 0) continue;
    if (headerBytes > 0 ? oggCrc(bytes) !== bytes.readUInt32LE(CRC_AT) : !isEnded) return true;
  }
  return false;
}

/** A file that stops between two pages lacks the flag that ends a stream (RFC 3533 §6). */
export function checkOgg(suspect: Suspect): Flaw | null {
  const { file, stream } = suspect;
  if (zeroRuns(file, stream).some((run) => isHole(file, stream, run))) return 'holes';
  const tail = { start: Math.max(stream.start, stream.end - MAX_PAGE_BYTES), end: stream.end };
  const last = linksOf(file, tail).at(-1) ?? linksOf(file, stream).at(-1);
  if (!last?.isEnded || last.isCutShort || beginsLike(file.read(last.end, 4), 'OggS')) return 'cut';
  return flawBehindAudio(suspect, last.end);
}
