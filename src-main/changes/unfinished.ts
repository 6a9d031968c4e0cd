import { report, type Report } from './orders.ts';

/** `cause` is a sentence that says why the file may still be arriving. */
export function unfinishedReport(path: string, cause: string): Report {
  const reason = `${cause} Try again when it is complete, or write it anyway (--unfinished write).`;
  return { ...report(path, 'skipped', reason), unfinished: true };
}
