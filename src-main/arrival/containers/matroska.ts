import type { ByteSource } from '../../base/byte-source.ts';
import { headerOf, ID, MAX_HEADER_BYTES } from '../../tags/containers/matroska/ebml.ts';
import { outlineOf, type Part, partsOf } from '../../tags/containers/matroska/segment.ts';
import type { Flaw, Suspect } from '../check.ts';
import { hasZeroRun, isDropout, MIN_HOLE_BYTES, overlapBytes, zeroRuns } from '../zeros.ts';

/** Silence lies within a block. A hole also takes in the headers of the blocks that follow. */
function lacksBlockHeader(file: ByteSource, cluster: Part): boolean {
  for (let offset = cluster.bodyStart; offset < cluster.end;) {
    const header = headerOf(file.read(offset, MAX_HEADER_BYTES));
    if (!header || header.size === null) return true;
    offset += header.headerBytes + header.size;
  }
  return false;
}

/** A live stream states no size, so a cut between two of its clusters cannot be seen. */
export function checkMatroska(suspect: Suspect): Flaw | null {
  const { file } = suspect;
  const outline = outlineOf(file);
  const { start, end, header, parts } = outline;
  const walkedEnd = parts.at(-1)?.end ?? start;
  if (start + (header.size ?? 0) > file.size || walkedEnd > end) return 'cut';
  const around = { start: Math.max(start, walkedEnd - MIN_HOLE_BYTES), end: Math.min(end, walkedEnd + MIN_HOLE_BYTES) };
  if (walkedEnd < end && hasZeroRun(file, around)) return 'holes';
  const clusters = parts.filter(({ id }) => id === ID.cluster);
  if (header.size === null && clusters.length === 0) return 'cut';

  const runs = clusters.flatMap((span) => [...zeroRuns(file, span)]);
  if (runs.length === 0) return null;
  if (runs.some((run) => isDropout(suspect, outline, run))) return 'holes';
  const isBroken = (part: Part): boolean =>
    part.id === ID.cluster && runs.some((run) => overlapBytes(run, part) > 0) && lacksBlockHeader(file, part);
  return partsOf(file, outline).some(isBroken) ? 'holes' : null;
}
