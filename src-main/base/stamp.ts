import type { Stats } from 'node:fs';
import { tickMs } from './change-times.ts';

export { isStampTrusted, setsTimesAtOnce } from './change-times.ts';

/** Differs whenever a file may have changed. The change time gives away a program that restores the modification time. */
export function stampOf(stats: Stats): string {
  return `${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}`;
}

/**
 * The stamp to store. While a coarse clock is still in the tick of the file's last change, a second change would leave
 * the stamp as it is, so the stamp gets a mark that no result of `stampOf` has.
 */
export function stampToKeep(stats: Stats, nowMs = Date.now()): string {
  const tick = tickMs(stats.ctimeMs);
  return tick > 0 && nowMs < stats.ctimeMs + tick ? `${stampOf(stats)}?` : stampOf(stats);
}
