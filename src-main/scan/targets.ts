import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { batchesOf } from '../base/pacing.ts';
import { isWithin } from '../base/paths.ts';
import { realPathAsync } from '../base/real-path.ts';
import type { Library } from '../library/library.ts';
import type { Folder } from '../library/store/folders.ts';
import { checkReachable } from './reachability.ts';

export interface NamedPath {
  path: string;
  isFolder: boolean;
}

/** A path that cannot be resolved is kept as it is, for the walk to report. */
async function resolveOne(given: string): Promise<NamedPath> {
  try {
    const path = await realPathAsync(given);
    return { path, isFolder: (await stat(path)).isDirectory() };
  } catch {
    return { path: resolve(given), isFolder: false };
  }
}

/** The index knows each file by its real path, so that one reached through links is still one file. */
export async function resolvePaths(paths: string[]): Promise<NamedPath[]> {
  const resolved: NamedPath[] = [];
  for (const batch of batchesOf(paths, 200)) resolved.push(...(await Promise.all(batch.map(resolveOne))));
  return resolved;
}

/** Tells which library folder a path lies in, having checked once whether that folder is within reach. */
export function folderFinder(library: Library): (path: string) => Promise<Folder | undefined> {
  const folders = library.folders.all();
  const checked = new Map<Folder, Folder>();
  return async (path) => {
    const folder = folders.find((candidate) => isWithin(path, candidate.path));
    if (folder && !checked.has(folder)) checked.set(folder, await checkReachable(library, folder));
    return folder && checked.get(folder);
  };
}
