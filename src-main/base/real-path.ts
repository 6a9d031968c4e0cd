// The system's `realpath` fails on some drives of Windows that otherwise work: those of WinFsp (rclone, Cryptomator) and
// of ImDisk. There the links are followed one at a time, and the spelling of each name is taken from its folder.

import { readdirSync, realpath, realpathSync, statSync } from 'node:fs';
import { readdir, realpath as systemRealPath, stat } from 'node:fs/promises';
import { join, parse, sep } from 'node:path';
import { promisify } from 'node:util';

function partsOf(path: string): { root: string; names: string[] } {
  const { root } = parse(path);
  const names = path.slice(root.length).split(sep).filter(Boolean);
  return { root: root.replace(/^[a-z]:/, (drive) => drive.toUpperCase()), names };
}

/** A drive that ignores case would otherwise give one file as many paths as there are ways to type it. */
function spelledAsIn(listed: string[], name: string): string {
  if (listed.includes(name)) return name;
  return listed.find((other) => other.toUpperCase() === name.toUpperCase()) ?? name;
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** The absolute path with no symbolic link in it. It throws if the path leads nowhere. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    // If the fault is the path's and not the drive's, this throws it.
    statSync(path);
    const { root, names } = partsOf(realpathSync(path));
    return names.reduce((folder, name) => join(folder, spelledAsIn(namesIn(folder), name)), root);
  }
}

/** As `realPath`, for the main thread, which a slow drive must not hold up. */
export async function realPathAsync(path: string): Promise<string> {
  try {
    return await systemRealPath(path);
  } catch {
    await stat(path);
    const { root, names } = partsOf(await promisify(realpath)(path));
    let real = root;
    for (const name of names) real = join(real, spelledAsIn(await readdir(real).catch(() => []), name));
    return real;
  }
}
