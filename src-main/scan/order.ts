import { dirname } from 'node:path';
import { batchesOf, pacer } from '../base/pacing.ts';

/** The last files are sorted whatever their folder. There must be enough of them to fill every core several times. */
const TAIL_FILES = 256;

/**
 * Largest first, so that no core is left alone with a long file at the end. Until near the end, a folder's files stay
 * together, so that albums appear whole and the disk seeks less.
 */
export async function scanOrder<File extends { path: string; size: number }>(files: File[]): Promise<File[]> {
  const pace = pacer();
  const largestFirst = (a: File, b: File): number => b.size - a.size;
  const byFolder = new Map<string, File[]>();
  for (const batch of batchesOf(files, 1000)) {
    for (const file of batch) {
      const folder = dirname(file.path);
      if (!byFolder.get(folder)?.push(file)) byFolder.set(folder, [file]);
    }
    await pace();
  }
  for (const inside of byFolder.values()) {
    inside.sort(largestFirst);
    await pace();
  }
  const ordered: File[] = [];
  for (const inside of [...byFolder.values()].sort((a, b) => largestFirst(a[0]!, b[0]!))) {
    for (const file of inside) ordered.push(file);
  }
  const tail = ordered.splice(-TAIL_FILES).sort(largestFirst);
  return ordered.concat(tail);
}
