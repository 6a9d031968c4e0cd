import { opendir } from 'node:fs/promises';
import type { Library } from '../library/library.ts';
import type { Folder } from '../library/store/folders.ts';

async function contentsOf(path: string): Promise<'some' | 'none' | 'unreachable'> {
  try {
    const folder = await opendir(path);
    const first = await folder.read().finally(() => folder.close());
    return first ? 'some' : 'none';
  } catch {
    return 'unreachable';
  }
}

/** Looks whether a folder's drive is there, and records it. An unplugged drive leaves no folder, or an empty one. */
export async function checkReachable(library: Library, folder: Folder): Promise<Folder> {
  const contents = await contentsOf(folder.path);
  const offline = contents === 'unreachable' || (contents === 'none' && library.folders.trackCount(folder.id) > 0);
  if (offline !== folder.offline) library.folders.setOffline(folder.id, offline);
  return { ...folder, offline };
}
