import type { BigIntStats } from 'node:fs';
import { opendir, stat } from 'node:fs/promises';
import type { Library } from '../library/library.ts';
import type { Folder } from '../library/store/folders.ts';

/**
 * A folder's inode and time of birth, and its device's number if that time is in doubt. Old kernels and some shares keep
 * no time of birth, and give another time that moves with every change. Device numbers change too, so they come last.
 */
function identityOf({ ino, birthtimeNs, mtimeNs, ctimeNs, dev }: BigIntStats): string {
  return `${ino}:${birthtimeNs || ''}:${[0n, mtimeNs, ctimeNs].includes(birthtimeNs) ? dev : ''}`;
}

function isSameFolder(identity: string, other: string | null): boolean {
  const [[inode, ...signs], [otherInode, ...otherSigns]] = [identity.split(':'), other?.split(':') ?? []];
  return inode === otherInode && signs.some((sign, index) => sign !== '' && sign === otherSigns[index]);
}

/** Null if the folder is out of reach. */
async function lookAt(path: string): Promise<{ isEmpty: boolean; identity: string } | null> {
  try {
    const folder = await opendir(path);
    const first = await folder.read().finally(() => folder.close());
    return { isEmpty: first === null, identity: identityOf(await stat(path, { bigint: true })) };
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
  const isOther = seen !== null && !isSameFolder(seen.identity, folders.identityOf(id));
  const offline = seen === null || (seen.isEmpty && isOther && folders.trackCount(id) > 0);
  if (isOther && !seen.isEmpty) folders.setIdentity(id, seen.identity);
  if (offline !== folder.offline) folders.setOffline(id, offline);
  return { ...folder, offline };
}
