import { dirname, join, parse, relative } from 'node:path';
import { entriesOf } from '../base/folder-entries.ts';
import { isWithin } from '../base/paths.ts';
import { realPath } from '../base/real-path.ts';

export interface Tree {
  /** The folders that were named, or that hold what was named. */
  roots: string[];
  /** Every folder that was walked. */
  folders: string[];
}

/** Null for folders on different drives of Windows. */
function commonFolder([first, ...others]: string[]): string | null {
  let common = first!;
  for (const folder of others) {
    for (; !isWithin(folder, common); common = dirname(common)) if (dirname(common) === common) return null;
  }
  return common;
}

/** From each symbolic link's real target to the link. */
function linksIn(folders: string[]): Map<string, string> {
  const links = new Map<string, string>();
  for (const folder of folders) {
    for (const entry of entriesOf(folder)) {
      if (!entry.isSymbolicLink()) continue;
      try {
        const target = realPath(join(folder, entry.name));
        if (!links.has(target) && !isWithin(folder, target)) links.set(target, join(folder, entry.name));
      } catch {
        // A link that leads nowhere brought in no track.
      }
    }
  }
  return links;
}

function ancestorsOf(path: string): string[] {
  return dirname(path) === path ? [path] : [path, ...ancestorsOf(dirname(path))];
}

/**
 * Where each file lies, relative to the deepest folder that holds all the roots. The index knows a file by its real
 * path, but one that was reached through a symbolic link belongs where the link is.
 */
export function placesOf(paths: string[], { roots, folders }: Tree): string[] {
  const rootSet = new Set(roots);
  let links: Map<string, string> | undefined;

  function seenAt(path: string, followed: string[]): string {
    const ancestors = ancestorsOf(path);
    if (ancestors.some((folder) => rootSet.has(folder))) return path;
    const known = (links ??= linksIn(folders));
    const target = ancestors.find((ancestor) => known.has(ancestor) && !followed.includes(ancestor));
    if (target) return seenAt(join(known.get(target)!, relative(target, path)), [...followed, target]);
    rootSet.add(dirname(path));
    return path;
  }

  const seen = paths.map((path) => seenAt(path, []));
  const top = commonFolder([...rootSet]);
  return seen.map((path) => {
    const { root } = parse(path);
    return top === null
      ? join(root.replace(/[:?]/g, '').replace(/^[\\/]+/, ''), path.slice(root.length))
      : relative(top, path);
  });
}
