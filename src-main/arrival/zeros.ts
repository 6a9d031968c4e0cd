import type { ByteSource } from '../base/byte-source.ts';
import type { Span } from '../tags/bytes.ts';
import type { Suspect } from './check.ts';

/** A file system's block. No frame of MPEG audio is this long, so a silent one is never taken for a hole. */
export const MIN_HOLE_BYTES = 4096;
/** The least that BitTorrent asks a peer for. In a long span, shorter holes are not sure to be found. */
const TORRENT_BLOCK_BYTES = 16 * 1024;
const LONG_SPAN_BYTES = 1024 * 1024;
/** The pieces of an album's torrent are a multiple of this, and start anywhere in all its files but the first. */
const TORRENT_PIECE_BYTES = 256 * 1024;
const PROBE_BYTES = 16;
/** The data beside a hole may happen to end or begin with a few zeros of its own. */
const CHANCE_ZEROS = 2;
const EDGE_BYTES = 64;
/** The upper byte of a quiet 16-bit sample is idle, and the lower one is not. */
const MAX_IDLE_SHARE = { loud: 1 / 3, audible: 0.6 };
const ZEROS = Buffer.alloc(MIN_HOLE_BYTES);

/** Where the zeros that start at `offset` end, which is `limit` at the latest. */
export function endOfZeros(file: ByteSource, offset: number, limit: number): number {
  // One buffer serves for all of a long silence, which `read` would leave in the file's cache.
  const buffer = Buffer.alloc(ZEROS.length);
  for (let at = offset; at < limit; at += buffer.length) {
    const bytes = buffer.subarray(0, file.readInto(buffer.subarray(0, limit - at), at));
    if (!bytes.equals(ZEROS)) {
      const index = bytes.findIndex((byte) => byte !== 0);
      return at + (index < 0 ? bytes.length : index);
    }
  }
  return limit;
}

/** Where the zeros that a span ends with start. That is the span's end if there are none. */
export function startOfZeros(file: ByteSource, { start, end }: Span): number {
  const buffer = Buffer.alloc(ZEROS.length);
  for (let at = end; at > start; at -= buffer.length) {
    const from = Math.max(start, at - buffer.length);
    const bytes = buffer.subarray(0, file.readInto(buffer.subarray(0, at - from), from));
    if (!bytes.equals(ZEROS)) return from + bytes.findLastIndex((byte) => byte !== 0) + 1;
  }
  return start;
}

/** The runs of zeros in a span that are long enough to be holes. Away from them, a few bytes of each block are read. */
export function* zeroRuns(file: ByteSource, span: Span): Generator<Span> {
  const end = Math.min(span.end, file.size);
  const stride = (end - span.start > LONG_SPAN_BYTES ? TORRENT_BLOCK_BYTES : MIN_HOLE_BYTES) - PROBE_BYTES;
  const probe = Buffer.alloc(PROBE_BYTES);
  const isBlank = (at: number): boolean =>
    at >= span.start && at + PROBE_BYTES <= end && file.readInto(probe, at) > 0 && probe.every((byte) => byte === 0);
  // A hole reaches this far to one side at least. The padding of a frame of constant bit rate does not.
  const reach = (MIN_HOLE_BYTES - PROBE_BYTES) / 2;
  const isBlankTowards = (at: number, side: number): boolean =>
    [1, 2, 3, 4, 5, 6, 7, 8].every((eighths) => isBlank(at + (side * eighths * reach) / 8));
  for (let at = span.start; at + PROBE_BYTES <= end; at += stride) {
    if (!isBlank(at) || !(isBlankTowards(at, 1) || isBlankTowards(at, -1))) continue;
    const run = { start: startOfZeros(file, { start: span.start, end: at }), end: endOfZeros(file, at, end) };
    if (run.end - run.start >= MIN_HOLE_BYTES) yield run;
    at = Math.max(at, run.end - stride);
  }
}

export function hasZeroRun(file: ByteSource, span: Span): boolean {
  return !zeroRuns(file, span).next().done;
}

export function endsInZeros(file: ByteSource, { start, end }: Span): boolean {
  return end - start >= MIN_HOLE_BYTES && file.read(end - MIN_HOLE_BYTES, MIN_HOLE_BYTES).equals(ZEROS);
}

export function overlapBytes(one: Span, other: Span): number {
  return Math.max(0, Math.min(one.end, other.end) - Math.max(one.start, other.start));
}

/** Whether any run takes in the header that starts at one of these offsets. Both lists are in order. */
export function blanksHeader(runs: Span[], offsets: Iterable<number>): boolean {
  if (runs.length === 0) return false;
  let index = 0;
  for (const offset of offsets) {
    while (runs[index]!.end < offset + PROBE_BYTES) if (++index === runs.length) return false;
    if (runs[index]!.start <= offset) return true;
  }
  return false;
}

/** The share of the bytes from `offset` on that are 0x00 or 0xff, as nearly all are where samples fade into silence. */
function idleShare(file: ByteSource, offset: number): number {
  const busyBytes = file.read(offset, EDGE_BYTES).filter((byte) => byte !== 0 && byte !== 0xff).length;
  return 1 - busyBytes / EDGE_BYTES;
}

/** Whether the zeros break into compressed data, or into samples that are loud in every channel. */
export function startsAbruptly(file: ByteSource, run: Span): boolean {
  return idleShare(file, run.start - EDGE_BYTES) < MAX_IDLE_SHARE.loud;
}

function startsOnBlock({ start }: Span): boolean {
  return (start + CHANCE_ZEROS) % MIN_HOLE_BYTES <= CHANCE_ZEROS;
}

export function fillsBlocks(run: Span): boolean {
  return startsOnBlock(run) && run.end % MIN_HOLE_BYTES <= CHANCE_ZEROS;
}

/**
 * For data in which zeros may be silence. They are a hole if they break into busy data, and also lie as a hole does: in
 * a sparse file, on the boundaries of blocks, or with the length of a torrent's pieces.
 */
export function isDropout({ file, isSparse }: Suspect, data: Span, run: Span): boolean {
  const isBusy = (offset: number): boolean => idleShare(file, offset) < MAX_IDLE_SHARE.audible;
  if (run.start < data.start + EDGE_BYTES || !isBusy(run.start - EDGE_BYTES)) return false;
  // Where the data itself starts on a block, a recorder's buffers end on blocks too.
  if (run.end >= Math.min(data.end, file.size)) return isSparse || (startsOnBlock(run) && !startsOnBlock(data));
  const isPieces = (run.end - run.start) % TORRENT_PIECE_BYTES <= 2 * CHANCE_ZEROS;
  return (isSparse || fillsBlocks(run) || isPieces) && isBusy(run.end);
}

/** For a tag or a picture, where zeros that reach the end are padding. */
export function hasInnerDropout(suspect: Suspect, span: Span): boolean {
  if (span.end - span.start <= MIN_HOLE_BYTES) return false;
  return zeroRuns(suspect.file, span).some((run) => run.end < span.end && isDropout(suspect, span, run));
}
