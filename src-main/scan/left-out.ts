// Why a walk passes over something that may be music. Litter that never is, such as `._` files, gets no reason.

import { extname, join } from 'node:path';
import { entriesOf } from '../base/folder-entries.ts';
import { hasAudioExtension, IGNORE_MARKER, isLitter } from './admission.ts';

export const LEFT_OUT = {
  hiddenFolder: 'A hidden folder.',
  hiddenFile: 'A hidden file.',
  recycleBin: "Taken for the drive's recycle bin. If it is music, add it as a folder of its own.",
  ignored: `The folder holds a file named ${IGNORE_MARKER}.`,
  excluded: 'It matches an exclusion.',
};

const REASONS: [endings: string, reason: string][] = [
  ['m4p aa aax', 'A copy-protected file, which cannot be measured.'],
  [
    '3ga 3gp amr avi ec3 flv m2a m4v mlp mov oma ogv ra rm thd voc wmv xwma',
    'Folders are not searched for this kind of file. Name the file itself on the command line to try it.',
  ],
  ['dst it la mid midi mod ofr ofs pac s3m sid vqf xm', 'A kind of music that Evengain cannot measure.'],
];
const REASON_BY_ENDING = new Map<string, string>(
  REASONS.flatMap(([endings, reason]) => endings.split(' ').map((ending) => [`.${ending}`, reason] as const)),
);
/** What browsers and torrent clients add to a name until the download is done. */
const PARTIAL = /\.(part|partial|crdownload|download|opdownload|!qb|!ut|bc!)$/i;
/** Before macOS 14, iCloud put a hidden stub in the place of a file that it had taken off the disk. */
const ICLOUD_STUB = /^\.(.+)\.icloud$/;

/** For a file that a walk does not take. Null if its name does not suggest music. */
export function whyFileIsLeftOut(name: string): string | null {
  if (isLitter(name)) return null;
  if (hasAudioExtension(name)) return LEFT_OUT.hiddenFile;
  if (hasAudioExtension(ICLOUD_STUB.exec(name)?.[1] ?? '')) return 'It is kept in iCloud. Download it in the Finder.';
  if (PARTIAL.test(name) && hasAudioExtension(name.replace(PARTIAL, ''))) return 'A download that is not finished.';
  return REASON_BY_ENDING.get(extname(name).toLowerCase()) ?? null;
}

/** A hidden folder may be a program's cache of a million files, so the search ends here and takes it for music. */
const MOST_ENTRIES_SEARCHED = 5000;

/** Looks by name alone, and follows no links. */
export function mayHoldMusic(root: string): boolean {
  const folders = [root];
  let searched = 0;
  for (const folder of folders) {
    try {
      for (const entry of entriesOf(folder)) {
        if (isLitter(entry.name)) continue;
        if (entry.isDirectory()) folders.push(join(folder, entry.name));
        else if (hasAudioExtension(entry.name)) return true;
        if (++searched > MOST_ENTRIES_SEARCHED) return true;
      }
    } catch {
      // What cannot be read in a place that was not asked for is no concern of the scan's.
    }
  }
  return false;
}
