import { dirname } from 'node:path';
import { batchesOf, pacer } from '../base/pacing.ts';

/** The last files are sorted whatever their album. There must be enough of them to fill every core several times. */
const TAIL_FILES_PER_LANE = 12;

/**
 * Largest first, so that no core is left alone with a long file at the end. Until near the end, an album's files stay
 * together, so that it is whole soon, and can be written while the system still has its files in memory.
 */
export async function scanOrder<File extends { path: string; size: number }>(
  files: File[],
  lanes = 2,
  albumOf: (file: File) => unknown = ({ path }) => dirname(path),
): Promise<File[]> {
  const pace = pacer();
  const largestFirst = (a: File, b: File): number => b.size - a.size;
  const byAlbum = new Map<unknown, File[]>();
  for (const batch of batchesOf(files, 1000)) {
    for (const file of batch) {
      const album = albumOf(file);
      if (!byAlbum.get(album)?.push(file)) byAlbum.set(album, [file]);
    }
    await pace();
  }
  for (const inside of byAlbum.values()) {
    inside.sort(largestFirst);
    await pace();
  }
  const ordered: File[] = [];
  for (const inside of [...byAlbum.values()].sort((a, b) => largestFirst(a[0]!, b[0]!))) {
    for (const file of inside) ordered.push(file);
  }
  const tail = ordered.splice(Math.max(0, ordered.length - TAIL_FILES_PER_LANE * (lanes - 1))).sort(largestFirst);
  return ordered.concat(tail);
}
