import type { Folder } from '../../library/store/folders.ts';
import type { Vacancy } from './whereabouts.ts';

/**
 * - `away`: the file's drive or library folder is out of reach. Undo waits for it, and takes no other file for it.
 * - `unsure`: the file was named by itself, and its folder is missing. Undo waits, unless the file is found elsewhere.
 * - `gone`: the file was deleted or moved.
 */
export type Absence = 'away' | 'unsure' | 'gone';

/** A folder that is missing from a drive that is there may only have been renamed, but is not waited for for ever. */
const MISSING_FOLDER_WAIT_MS = 30 * 24 * 60 * 60 * 1000;

/** `folder` is the library folder that held the file, and `isIndexed` tells whether the index still lists the file. */
export function absenceOf(
  { hasFolder, drive, timeMs }: Vacancy,
  folder: Folder | undefined,
  isIndexed: boolean,
): Absence {
  if (drive === 'other') return 'away';
  if (drive === 'same' && Date.now() - timeMs > MISSING_FOLDER_WAIT_MS) return 'gone';
  if (folder) return folder.offline ? 'away' : 'gone';
  return !hasFolder && isIndexed ? 'unsure' : 'gone';
}
