import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

/** Runs `work` while `replace` stands in for one function of Node's file system. It gets the real one first. */
export async function replacing(name, replace, work) {
  const original = fs[name];
  fs[name] = (...args) => replace(original, ...args);
  syncBuiltinESMExports();
  try {
    return await work();
  } finally {
    fs[name] = original;
    syncBuiltinESMExports();
  }
}

/** The result of `work`, and the bytes that this thread read meanwhile from the files in a folder, hidden ones included. */
export async function counting(folder, work) {
  const isCounted = new Map();
  let bytes = 0;
  const open = (real, path, ...rest) => {
    const descriptor = real(path, ...rest);
    isCounted.set(descriptor, String(path).startsWith(folder));
    return descriptor;
  };
  const read = (real, descriptor, ...rest) => {
    const count = real(descriptor, ...rest);
    if (isCounted.get(descriptor)) bytes += count;
    return count;
  };
  const result = await replacing('openSync', open, () => replacing('readSync', read, work));
  return { result, bytes };
}
