// Plain JavaScript, since it also runs before anything is built, on a Node that cannot read TypeScript.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

/** The version that Evengain is built and tested on. better-sqlite3 crashes Node 20 outright. */
export const NODE_MAJOR = 24;

export const isNodeRecent = parseInt(process.versions.node, 10) >= NODE_MAJOR;

export const NO_RECENT_NODE =
  `Evengain needs Node.js ${NODE_MAJOR}, and npm did not install its spare copy. ` +
  `Install Node.js ${NODE_MAJOR} or newer, or install again and let npm run the script of the package "node".`;

/**
 * The runtime from the optional package `node`, whose install script may have been blocked.
 * @returns {string | undefined}
 */
export function findSpareNode() {
  const file = join('node', 'bin', process.platform === 'win32' ? 'node.exe' : 'node');
  const folders = createRequire(import.meta.url).resolve.paths('node') ?? [];
  return folders.map((folder) => join(folder, file)).find((path) => existsSync(path));
}
