import type { LeftOut } from '../../../src-shared/report.ts';
import { say } from './output.ts';
import { printable } from './terminal-text.ts';

/** One exclusion can match thousands of files, which would bury the other reasons. */
const MOST_LISTED_FOR_A_REASON = 10;

export function sayLeftOut(leftOut: LeftOut[]): void {
  for (const [reason, entries] of Map.groupBy(leftOut, (entry) => entry.reason)) {
    for (const { path } of entries.slice(0, MOST_LISTED_FOR_A_REASON))
      say(`left out   ${printable(path)}  (${reason})`);
    const more = entries.length - MOST_LISTED_FOR_A_REASON;
    if (more > 0) say(`left out   ${more.toLocaleString('en')} more for that reason; --json lists them all`);
  }
}
