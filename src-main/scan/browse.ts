import { readdir, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { Problem } from '../../src-shared/problem.ts';
import type { FolderListing } from '../../src-shared/views.ts';
import { describeError } from '../base/errors.ts';
import { isWalkedFolderName } from './admission.ts';

const DRIVES =
  process.platform === 'win32'
    ? [...'CDEFGHIJKLMNOPQRSTUVWXYZ'].map((letter) => `${letter}:\\`)
    : ['/', '/Volumes', '/media', '/run/media', '/mnt', '/volume1', '/share'];

async function foldersAmong(paths: string[]): Promise<FolderListing['folders']> {
  const stats = await Promise.all(paths.map((path) => stat(path).catch(() => null)));
  return paths
    .filter((_, index) => stats[index]?.isDirectory())
    .map((path) => ({ name: basename(path) || path, path }));
}

export async function browse(given: string = homedir()): Promise<FolderListing> {
  const path = resolve(given);
  const entries = await readdir(path, { withFileTypes: true }).catch((error: unknown) => {
    throw new Problem('failed', `${path} cannot be opened. ${describeError(error)}`);
  });
  const names = entries.filter((entry) => !entry.isFile() && isWalkedFolderName(entry.name)).map((entry) => entry.name);
  names.sort(new Intl.Collator(undefined, { numeric: true }).compare);
  return {
    path,
    parent: dirname(path) === path ? null : dirname(path),
    folders: await foldersAmong(names.map((name) => join(path, name))),
    places: await foldersAmong([homedir(), join(homedir(), 'Music'), ...DRIVES]),
  };
}
