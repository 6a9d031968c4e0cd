import type { Stats } from 'node:fs';

/** Differs whenever a file may have changed. The change time gives away a program that restores the modification time. */
export function stampOf(stats: Stats): string {
  return `${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}`;
}
