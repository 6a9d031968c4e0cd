import { existsSync, globSync, mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { builtFile } from '../../src-main/base/installation.ts';

/** Contents, by their paths below `dist`. */
export type Products = Map<string, string | Uint8Array>;

export function filesMatching(patterns: string[], folder: string): string[] {
  return globSync(patterns, { cwd: folder })
    .map((path) => join(folder, path))
    .filter((path) => statSync(path).isFile())
    .sort();
}

function replace(path: string, contents: Buffer): void {
  if (existsSync(path) && readFileSync(path).equals(contents)) return;
  const temporary = builtFile(`.${process.pid}.part`);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(temporary, contents, { mode: contents.toString('latin1', 0, 2) === '#!' ? 0o755 : 0o644 });
  renameSync(temporary, path);
}

/**
 * Makes the products the only files in `dist` that match the patterns. A program that runs meanwhile never finds a file
 * missing or half written: each is renamed into place, the deepest first, so an entry follows the chunks that it names.
 */
export function publish(products: Products, patterns: string[]): void {
  const depthOf = (name: string): number => name.split(/[\\/]/).length;
  const deepestFirst = [...products].sort(([a], [b]) => depthOf(b) - depthOf(a));
  for (const [name, contents] of deepestFirst) replace(builtFile(name), Buffer.from(contents));
  const wanted = new Set(products.keys().map((name) => builtFile(name)));
  for (const path of filesMatching(patterns, builtFile())) if (!wanted.has(path)) rmSync(path, { force: true });
}
