import { accessSync, constants, statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Settings } from '../../../src-shared/settings.ts';
import { isRecent, OPEN_FOR_WRITING, whyIncomplete } from '../../arrival/unfinished.ts';
import { isOpenForWriting } from '../../arrival/writers.ts';
import { describeError, errorCode } from '../../base/errors.ts';
import type { JournalQueries } from '../../library/store/journal-queries.ts';
import { withRuns } from '../../tags/sketch.ts';
import type { Subject } from './subject.ts';

const ANY_WRITE_BIT = 0o222;

/** The mode counts as well as the system's answer, since root may write to anything. */
function whyUnwritable(path: string, what: 'file' | 'folder'): string | null {
  const readOnly = `The ${what} is read-only. Make it writable and try again.`;
  try {
    accessSync(path, constants.W_OK);
  } catch (error) {
    return ['EACCES', 'EPERM'].includes(errorCode(error) ?? '') ? readOnly : describeError(error);
  }
  return statSync(path).mode & ANY_WRITE_BIT ? null : readOnly;
}

/** Why the file must be left alone, or null. */
export function obstacleTo({ path, stats }: Subject, hardLinks: Settings['hardLinks']): string | null {
  if (stats.nlink > 1 && hardLinks === 'skip') {
    return (
      `The file has ${stats.nlink} hard links, and all would change. ` +
      'Set hard links to "break" to change this name alone, or to "keep" to change them all.'
    );
  }
  // On Windows, a folder's read-only attribute only means that it has a look of its own, as Music has.
  return whyUnwritable(path, 'file') ?? (process.platform === 'win32' ? null : whyUnwritable(dirname(path), 'folder'));
}

/** Why the file may still be arriving, or null. Evengain's own writes do not make a file recent. */
export function whyArriving(subject: Subject, queries: JournalQueries): string | null {
  const { path, file, format, stats, indexed, vouched } = subject;
  if (isOpenForWriting(path, stats)) return OPEN_FOR_WRITING;
  const byOthers = { ...stats, mtimeMs: queries.modifiedByOthersMs(stats) };
  // A writer that the scan saw has kept it from storing what the bytes showed.
  if (vouched && indexed!.unfinished !== OPEN_FOR_WRITING) return isRecent(byOthers) ? indexed!.unfinished : null;
  return whyIncomplete(withRuns(file, undefined), format, byOthers);
}
