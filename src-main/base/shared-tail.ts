import { sep } from 'node:path';

/** How many names two paths have in common at their ends. A file that moved with its folders keeps many. */
export function sharedTail(path: string, other: string): number {
  const [names, otherNames] = [path.split(sep).reverse(), other.split(sep).reverse()];
  const index = names.findIndex((name, i) => name !== otherNames[i]);
  return index < 0 ? names.length : index;
}
