import { resolve, sep, win32 } from 'node:path';

/** The folder's path with one separator at its end. A drive's root has that separator already. */
export function asPrefix(folder: string): string {
  return folder.endsWith(sep) ? folder : folder + sep;
}

/** Whether an absolute path is `folder` or lies below it. */
export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(asPrefix(folder));
}

const MAX_PATH = 260;
/** Windows drops a dot or a space from the end of a name, and takes some names for devices whatever their extension. */
const ALTERED_BY_WINDOWS = /[. ](\\|$)|\\(con|prn|aux|nul|com\d|lpt\d) *(\.|\\|$)/i;

/**
 * The absolute path to hand to another program. On Windows, Node opens every file by the long form, `\\?\C:\…`, and so
 * reaches files that others do not. The long form is given only for those, since ffmpeg may take its `?` for a pattern.
 */
export function pathForPrograms(path: string, platform = process.platform): string {
  if (platform !== 'win32') return resolve(path);
  const absolute = win32.resolve(path);
  return absolute.length >= MAX_PATH || ALTERED_BY_WINDOWS.test(absolute) ? win32.toNamespacedPath(absolute) : absolute;
}
