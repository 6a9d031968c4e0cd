import assert from 'node:assert/strict';
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { extractAll } from '@electron/asar';
import { exercise } from './exercise.ts';
import { attempt, proving, run } from './processes.ts';
import { newFolder, npm, type Workshop } from './workshop.ts';

/** What marks the fuses in Electron's executable: a sentinel, the format's version and the number of fuses. */
const FUSE_HEADER = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\x01\x09';

/** Run as Node, cookie encryption, NODE_OPTIONS, --inspect, asar integrity, asar only, snapshot, file:, trap handlers. */
const FUSES = { shipped: '101100011', wanted: '000011001' };

function standInRuntime(): string {
  const folder = newFolder();
  writeFileSync(join(folder, 'electron'), FUSE_HEADER + FUSES.shipped, { mode: 0o755 });
  return folder;
}

function checkContents(packed: string, archive: string): void {
  const list = (...parts: string[]): string[] => readdirSync(join(...parts)).sort();
  assert.equal(readFileSync(join(packed, 'evengain'), 'latin1'), FUSE_HEADER + FUSES.wanted);
  assert.deepEqual(list(archive), ['dist', 'node_modules', 'package.json']);
  // The package for extended attributes is optional, so the checkout may lack it.
  const { required, optional = [] } = Object.groupBy(list(archive, 'node_modules'), (name) =>
    name === '@napi-rs' ? 'optional' : 'required',
  );
  assert.deepEqual(required, ['@msgpack', 'better-sqlite3', 'ffmpeg-static', 'taglib-wasm']);
  for (const scope of optional)
    assert.deepEqual(list(archive, 'node_modules', scope), ['xattr', `xattr-linux-${process.arch}-gnu`]);
  assert.deepEqual(list(archive, 'node_modules/ffmpeg-static'), ['index.js', 'package.json']);
  assert(list(archive, 'dist').includes('preload.cjs'));
  for (const root of [archive, `${archive}.unpacked`]) {
    assert.deepEqual(list(root, 'node_modules/better-sqlite3/prebuilds'), [`linux-${process.arch}.node`]);
  }
  const licenses = join(packed, 'resources', 'licenses');
  assert.match(readFileSync(join(licenses, 'FFmpeg.txt'), 'utf8'), /^Configuration: +--.*corresponding source/ms);
  const texts = list(licenses).map((name) => readFileSync(join(licenses, name), 'utf8'));
  for (const name of [/^FFmpeg$/m, /^TagLib$/m, /GNU LESSER/, /^music-metadata \d/m, /^svelte \d/m, /Open Font/i]) {
    assert.match(texts.join('\n'), name);
  }
}

/** The archive becomes a folder of the same name, which is how Electron shows it to the app. */
function unpack(packed: string): string {
  const archive = join(newFolder(), 'app.asar');
  extractAll(join(packed, 'resources', 'app.asar'), archive);
  cpSync(join(packed, 'resources', 'app.asar.unpacked'), `${archive}.unpacked`, { recursive: true });
  return archive;
}

/** The packaged command line asks nothing of Electron but to end the program. Node's arguments are a bare Electron's. */
function addElectronExit(archive: string): void {
  const folder = join(archive, '..', 'node_modules', 'electron');
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'index.js'), 'exports.app = { exit: process.exit }; process.defaultApp = true;');
}

export async function provePackedApp({ clone, mirror, users }: Workshop): Promise<void> {
  const args = ['run', 'package', '--', '--linux', 'dir', `-c.electronDist=${standInRuntime()}`];
  await proving('the packed app holds all that it needs and no more, and works away from the checkout', async () => {
    await run(npm(clone, users[20]), ...args);
    const packed = join(clone, 'release', process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`);
    const archive = unpack(packed);
    checkContents(packed, archive);
    addElectronExit(archive);
    const argv = [process.execPath, '--require', 'electron', join(archive, 'dist', 'desktop.js')];
    await exercise({ argv, cwd: join(archive, '..'), env: { PATH: '' } });
  });
  await proving('packing fails if ffmpeg is missing or for another platform', async () => {
    const foreign = process.arch === 'x64' ? '--arm64' : '--x64';
    for (const [env, message] of [
      [mirror.offline, /ffmpeg for linux-\w+ is missing/],
      [mirror.withFfmpeg, /This ffmpeg is for linux-\w+, not for linux-\w+/],
    ] as const) {
      const { status, stdout, stderr } = await attempt(npm(clone, { ...users[20], ...env }), ...args, foreign);
      assert.notEqual(status, 0);
      assert.match(stdout + stderr, message);
    }
  });
}
