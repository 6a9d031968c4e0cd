import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from '../support/files.ts';
import { intercepting } from './system-calls.ts';
import { workshop } from './workshop.ts';

/** What a process that died now would leave on the disk. */
function snapshot({ folder, dataDir }, step) {
  const library = scratch();
  for (const name of ['library.sqlite', 'library.sqlite-wal']) copyFileSync(join(dataDir, name), join(library, name));
  const files = readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]);
  return { step, library, files };
}

/** The state before and after each call that changes a file, and half way through each write. */
export async function crashesDuring(shop, work) {
  const crashes = [];
  await intercepting((name, proceed, [descriptor, bytes, start, length, position]) => {
    crashes.push(snapshot(shop, `before ${name}`));
    if (name === 'writeSync') {
      proceed(descriptor, bytes, start, length >> 1, position);
      crashes.push(snapshot(shop, 'in a write'));
    }
    const result = proceed();
    if (name === 'fsyncSync') crashes.push(snapshot(shop, `after ${name}`));
    return result;
  }, work);
  return crashes;
}

export function revive(folder, { library, files }) {
  for (const name of readdirSync(folder)) if (name.startsWith('.')) rmSync(join(folder, name));
  for (const [name, bytes] of files) writeFileSync(join(folder, name), bytes);
  return workshop({ dataDir: library, folder });
}
