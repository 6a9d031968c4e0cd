import { lstatSync, readdirSync, type Dirent } from 'node:fs';
import { join } from 'node:path';

export type FolderEntry = Pick<Dirent, 'name' | 'isFile' | 'isDirectory' | 'isSymbolicLink'>;

function trueEntry(folder: string, link: Dirent): FolderEntry {
  try {
    return Object.assign(lstatSync(join(folder, link.name)), { name: link.name });
  } catch {
    // Whoever follows the entry meets the same error, and reports it.
    return link;
  }
}

/**
 * What a folder holds. On Windows, Node lists every reparse point as a link, though deduplicated files, and files and
 * folders that a cloud service syncs, are reparse points too. Only `lstat` tells those from links.
 */
export function entriesOf(folder: string): FolderEntry[] {
  const entries = readdirSync(folder, { withFileTypes: true });
  return entries.map((entry) => (entry.isSymbolicLink() ? trueEntry(folder, entry) : entry));
}
