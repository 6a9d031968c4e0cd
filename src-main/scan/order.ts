import { dirname } from 'node:path';

/** The last files are sorted whatever their folder. There must be enough of them to fill every core several times. */
const TAIL_FILES = 256;

/**
 * Largest first, so that no core is left alone with a long file at the end. Until near the end, a folder's files stay
 * together, so that albums appear whole and the disk seeks less.
 */
export function scanOrder<File extends { path: string; size: number }>(files: File[]): File[] {
  const largestFirst = (a: File, b: File): number => b.size - a.size;
  const folders = [...Map.groupBy(files, (file) => dirname(file.path)).values()].map((inside) =>
    inside.sort(largestFirst),
  );
  const ordered = folders.sort((a, b) => (b[0]?.size ?? 0) - (a[0]?.size ?? 0)).flat();
  const tail = ordered.splice(-TAIL_FILES).sort(largestFirst);
  return ordered.concat(tail);
}
