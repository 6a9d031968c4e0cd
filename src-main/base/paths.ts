import { sep } from 'node:path';

/** With one separator at its end, which a drive's root has already. */
export function asPrefix(folder: string): string {
  return folder.endsWith(sep) ? folder : folder + sep;
}

/** Whether an absolute path is `folder` or lies below it. */
export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(asPrefix(folder));
}
