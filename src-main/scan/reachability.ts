import { opendir, stat } from 'node:fs/promises';
import type { Library } from '../library/library.ts';
import type { Folder } from '../library/store/folders.ts';

/** Null if the folder is out of reach. The identity leaves out the device's number where it can, since those change. */
async function lookAt(path: string): Promise<{ isEmpty: boolean; identity: string } | null> {
  try {
    const folder = await opendir(path);
    const first = await folder.read().finally(() => folder.close());
    const { ino, birthtimeNs, mtimeNs, ctimeNs, dev } = await stat(path, { bigint: true });
    // Old kernels and some shares keep no time of birth, and give another time, which moves with every change.
    const hasBirthTime = ![0n, mtimeNs, ctimeNs].includes(birthtimeNs);
    return { isEmpty: first === null, identity: `${ino}:${hasBirthTime ? birthtimeNs : dev}` };
  } catch {
    return null;
  }
}

/**
 * Looks whether a folder's drive is there, and records it. An unplugged drive leaves no folder, or its empty mount
 * point. That is another folder than the one that held the music, whereas an inbox that was emptied is the same.
 */
export async function checkReachable({ folders }: Library, folder: Folder): Promise<Folder> {
  const { id } = folder;
  const seen = await lookAt(folder.path);
  const isOther = seen !== null && seen.identity !== folders.identityOf(id);
  const offline = seen === null || (seen.isEmpty && isOther && folders.trackCount(id) > 0);
  if (isOther && !seen.isEmpty) folders.setIdentity(id, seen.identity);
  if (offline !== folder.offline) folders.setOffline(id, offline);
  return { ...folder, offline };
}
