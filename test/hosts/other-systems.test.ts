import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { workerEntry } from '../../src-main/base/installation.ts';
import { Covers } from '../../src-main/covers/covers.ts';
import { openEngine } from '../../src-main/engine/engine.ts';
import { backgroundPool, MEMORIES_PER_WORKER } from '../../src-main/engine/pools.ts';
import { WorkerPool } from '../../src-main/pool/worker-pool.ts';
import { cli, testEngine } from '../support/engine.ts';
import { copyInto, RICH, ROOT, scratch } from '../support/files.ts';

function fileWith(text, name) {
  const path = join(scratch(), name);
  writeFileSync(path, text);
  return path;
}

describe("Electron's 124 WebAssembly memories", () => {
  test('are not outgrown by 64 jobs', () => {
    const growTo = vi.spyOn(WorkerPool.prototype, 'growTo');
    onTestFinished(() => {
      growTo.mockRestore();
      delete process.versions.electron;
    });
    backgroundPool().growTo(64);
    process.versions.electron = '45.8.2';
    backgroundPool().growTo(64);
    const [[inNode], [inElectron]] = growTo.mock.calls;
    expect(inNode).toBe(64);
    // Three interactive workers and the doctor's three come on top.
    expect((inElectron + 6) * MEMORIES_PER_WORKER).toBeLessThanOrEqual(124);
  });

  test('are taken by a worker no faster than the pool reckons', async () => {
    const tally = fileWith('', 'tally');
    const entry = fileWith(
      `const note = () => require('node:fs').appendFileSync(${JSON.stringify(tally)}, require('node:worker_threads').threadId + '\\n');
      const { Instance, instantiate } = WebAssembly;
      WebAssembly.Instance = new Proxy(Instance, { construct: (_, args) => (note(), new Instance(...args)) });
      WebAssembly.instantiate = (...args) => (note(), instantiate(...args));
      import(${JSON.stringify(pathToFileURL(workerEntry))});`,
      'counting.cjs',
    );
    const pool = Object.assign(new WorkerPool(2, { entry, lowPriority: false }), { growTo() {} });
    const engine = await openEngine({ dataDir: scratch(), keepUp: false, pool });
    onTestFinished(() => engine.close());
    const folder = join(scratch(), 'Album');
    mkdirSync(folder);
    for (const name of ['flac.flac', 'wav.wav']) copyInto(folder, join(RICH, name));
    const on = { selection: { paths: [folder] }, settings: { jobs: 1 } };
    for (let round = 0; round < 2; round++) {
      for (const name of ['apply', 'undo']) expect((await engine.call(name, on)).counts.written).toBe(2);
      expect((await engine.call('export', { ...on, out: scratch(), format: 'wav' })).counts.written).toBe(2);
    }
    const byThread = Object.groupBy(readFileSync(tally, 'utf8').trim().split('\n'), String);
    const most = Math.max(...Object.values(byThread).map((notes) => notes.length));
    expect(most).toBeGreaterThan(1);
    expect(most).toBeLessThanOrEqual(MEMORIES_PER_WORKER);
  });
});

test('covers that cannot be aborted leave a worker free, and the newest is made first', async () => {
  const started = [];
  const client = () => (_, request) => new Promise((finish, fail) => started.push({ request, finish, fail }));
  const library = {
    lists: { trackIdsOf: (ids) => ids },
    tracks: { byIds: ([id]) => [{ path: id }] },
    settings: { get: () => ({}) },
  };
  const covers = new Covers({ dataDir: '', library, interactivePool: { client } });
  const results = Promise.allSettled([1, 2, 3, 4].map((id) => covers.of(id)));
  const albums = () => started.map(({ request }) => request.tracks[0].path);
  expect(albums()).toEqual([1, 2]);
  started[0].fail(new Error());
  await expect.poll(albums).toEqual([1, 2, 4]);
  started[1].finish(null);
  await expect.poll(albums).toEqual([1, 2, 4, 3]);
  for (const { finish } of started) finish(null);
  await results;
});

test('a track that has become a cloud placeholder keeps its cover, and is not read for it', async ({ skip }) => {
  const engine = await testEngine();
  const track = copyInto(scratch(), join(RICH, 'flac.flac'));
  await engine.scan(join(track, '..'), { albumBy: 'folder' });
  const [albumId] = await engine.call('albums.ids', {});
  const cover = await engine.cover(albumId);
  const { size } = statSync(track);
  rmSync(track);
  writeFileSync(track, '');
  truncateSync(track, size);
  skip(statSync(track).blocks > 0, 'This file system has no files that take no room.');
  expect(cover).not.toBeNull();
  expect(await engine.cover(albumId)).toEqual(cover);
});

describe("where SQLite's binary cannot load", () => {
  const failingLoad = (message) =>
    `process.dlopen = () => { throw Object.assign(new Error("${message}"), { code: 'ERR_DLOPEN_FAILED' }); };`;

  test.each([
    [failingLoad("/lib/libc.so.6: version `GLIBC_2.34' not found"), /needs GLIBC_2\.34.*container/],
    [failingLoad('failed to map segment from shared object'), /failed to map segment.*programs may run/],
    ["Object.defineProperty(process, 'arch', { value: 'arm' });", /not built for \w+ on arm,.*another computer/],
  ])('the message gives cause and remedy, and does not blame the library (%#)', async (mock, message) => {
    const dataDir = scratch();
    const env = { NODE_OPTIONS: `--require ${JSON.stringify(fileWith(mock, 'mock.cjs'))}` };
    const { status, stderr } = await cli(['history'], { dataDir, env });
    expect([status, existsSync(join(dataDir, 'library.sqlite'))]).toEqual([1, false]);
    expect(stderr).toMatch(message);
    expect(stderr).not.toContain('library.sqlite');
  });
});

// `/dev/null` stands for the write-only console of Windows: a device that Node does not take for a terminal.
const hasScript = process.platform === 'linux' && existsSync('/usr/bin/script');

test.skipIf(!hasScript)('a console that is no terminal to Node is opened anew, and a file is left alone', () => {
  const program = fileWith(
    `import { reopenConsole } from ${JSON.stringify(join(ROOT, 'src-main/hosts/desktop/windows-console.ts'))};
    reopenConsole('/dev/tty');
    process.stdout.write('result ' + process.stdout.isTTY);
    process.stderr.write('Dvořák ' + process.stderr.isTTY);`,
    'program.mjs',
  );
  const file = fileWith('', 'result');
  const command = `'${process.execPath}' '${program}' >'${file}' 2>/dev/null`;
  const { stdout } = spawnSync('/usr/bin/script', ['-qec', command, '/dev/null'], { encoding: 'utf8' });
  expect([stdout, readFileSync(file, 'utf8')]).toEqual(['Dvořák true', 'result undefined']);
});
