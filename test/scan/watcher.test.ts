import { EventEmitter } from 'node:events';
import fs, { mkdirSync, readdirSync, readlinkSync, writeFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join, toNamespacedPath } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { FolderWatcher, watchMethodOf } from '../../src-main/scan/watcher.ts';
import { track } from '../support/albums.ts';
import { idle, testEngine } from '../support/engine.ts';
import { scratch } from '../support/files.ts';

/** Watches `root` and these folders in it, with a stand-in for the system's watches. */
async function watching(method, root, folders = []) {
  const watches = [];
  const spy = vi.spyOn(fs, 'watch').mockImplementation((_path, _options, listener) => {
    const watch = Object.assign(new EventEmitter(), { listener, isOpen: true, close: () => (watch.isOpen = false) });
    watches.push(watch);
    return watch;
  });
  syncBuiltinESMExports();
  const changed = [];
  const watcher = new FolderWatcher(
    (folder) => changed.push(folder),
    () => method,
  );
  onTestFinished(async () => {
    await watcher.close();
    spy.mockRestore();
    syncBuiltinESMExports();
  });
  await watcher.update({ roots: [root], scanned: [root], folders: [root, ...folders], startMs: Infinity });
  return { watches, changed };
}

test('on Windows, only the system drive and shares are held open by a watch', () => {
  const system = (process.env.SystemDrive ?? 'C:').toLowerCase();
  const folders = [`${system}\\Users\\me\\Music`, '\\\\nas\\music', 'U:\\', 'U:\\Music'];
  expect(folders.map((folder) => watchMethodOf(folder, 'win32'))).toEqual(['tree', 'tree', 'poll', 'poll']);
});

test('a drive that may be ejected gets no watch, and a file that arrives on it is still noticed', async () => {
  const root = scratch();
  const [quiet, busy] = ['quiet', 'busy'].map((name) => join(root, name));
  for (const folder of [quiet, busy]) mkdirSync(folder);
  const { watches, changed } = await watching('poll', root, [quiet, busy]);
  writeFileSync(join(busy, 'a.flac'), '');
  await expect.poll(() => changed).toEqual([busy]);
  expect(watches).toEqual([]);
});

test('a deleted root, which Windows reports for as long as it is watched, is reported once', async () => {
  const root = scratch();
  const { watches, changed } = await watching('tree', root);
  let events = 0;
  for (; watches[0].isOpen && events < 1000; events++) watches[0].listener('rename', toNamespacedPath(root));
  expect([events, changed]).toEqual([1, [root]]);
});

test.skipIf(process.platform !== 'linux')('an idle engine has nothing open in a folder of its library', async () => {
  const music = scratch();
  track(music, 'LP/a.flac');
  const engine = await testEngine({ keepUp: true });
  await engine.call('folders.add', { path: music });
  await idle(engine);
  await engine.call('inspect.file', { path: join(music, 'LP', 'a.flac') });
  const targetOf = (descriptor) => {
    try {
      return readlinkSync(`/proc/self/fd/${descriptor}`);
    } catch {
      return '';
    }
  };
  const open = () => readdirSync('/proc/self/fd').map(targetOf);
  await expect.poll(() => open().filter((path) => path.startsWith(music))).toEqual([]);
  expect(open()).toContainEqual(expect.stringContaining(engine.dataDir));
});
