import { createHash } from 'node:crypto';
import {
  chmodSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { afterAll } from 'vitest';

export const ROOT = join(import.meta.dirname, '..', '..');
export const RICH = join(ROOT, 'test', 'fixtures', 'rich');

/** Third-party test audio, which may not be redistributed. Tests that need it are skipped without it. */
export const SHARED = process.env.EVENGAIN_TEST_DATA ?? join(ROOT, '..', 'shared');
export const hasShared = existsSync(join(SHARED, 'data'));

const folders = [];
afterAll(() => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
});

/** A new folder that is removed when the test file ends. */
export function scratch() {
  // Only the native call spells out a short name of Windows, such as `RUNNER~1`, as the engine does.
  const folder = realpathSync.native(mkdtempSync(join(tmpdir(), 'evengain-test-')));
  folders.push(folder);
  return folder;
}

/** Makes a writable copy, and returns its path. */
export function copyInto(folder, source, name = basename(source)) {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  copyFileSync(source, path);
  chmodSync(path, 0o644);
  return path;
}

export function sha256(path) {
  return createHash('sha256').update(readFileSync(path)).digest('hex');
}
