import { sep } from 'node:path';

/** The folder's path with one separator at its end. A drive's root has that separator already. */
export function asPrefix(folder: string): string {
  return folder.endsWith(sep) ? folder : folder + sep;
}

/** Whether an absolute path is `folder` or lies below it. */
export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(asPrefix(folder));
}
