import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, renameSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { entryOf, track } from '../support/albums.ts';
import { CLI, idle, testEngine } from '../support/engine.ts';
import { scratch } from '../support/files.ts';
import { PYTHON, which } from '../support/programs.ts';

const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 50 });
const titles = async (engine) => (await engine.call('tracks.list', { sort: 'title' })).rows.map((row) => row.title);

test.skipIf(!PYTHON)('audio that was moved, renamed and retagged by another program is not decoded again', async () => {
  const music = scratch();
  const names = ['a.flac', 'b.mp3', 'c.ogg', 'd.opus', 'e.m4a'];
  for (const name of names) track(music, `old/${name}`);
  const engine = await testEngine();
  await engine.scan(music);
  mkdirSync(join(music, 'new'));
  for (const name of names) {
    const path = join(music, 'new', `renamed ${name}`);
    renameSync(join(music, 'old', name), path);
    const script =
      "import sys, mutagen; f = mutagen.File(sys.argv[1], easy=True); f['album'] = 'New' * 30000; f.save()";
    expect(spawnSync(PYTHON, ['-c', script, path]).status).toBe(0);
  }
  const report = await engine.scan(music, { ffmpeg: join(music, 'no such decoder') });
  expect(report.tracks.map((entry) => [entry.error, entry.cached])).toEqual(names.map(() => [null, true]));
  expect(report.albums[0].title).toMatch(/^NewNew/);
  expect((await engine.call('albums.list', {})).total).toBe(1);
});

test('one changed sample is noticed, although the size and the modification time are the same', async () => {
  const path = track(scratch(), 'a.wav', { seconds: 10 });
  utimesSync(path, 1e9, 1e9);
  const engine = await testEngine();
  await engine.scan(path);
  const bytes = readFileSync(path);
  bytes.writeInt16LE(16384, bytes.length - 777_776);
  writeFileSync(path, bytes);
  utimesSync(path, 1e9, 1e9);
  expect((await engine.scan(path)).tracks[0]).toMatchObject({ cached: false, samplePeak: 0.5 });
});

test.skipIf(!which('strace'))('a rescan opens no file that is unchanged', async ({ skip }) => {
  const music = scratch();
  const [old, fresh] = [track(music, 'old.flac'), join(music, 'fresh.flac')];
  const engine = await testEngine();
  await engine.scan(music);
  track(music, 'fresh.flac');
  const log = join(scratch(), 'calls');
  skip(spawnSync('strace', ['-o', log, 'true']).status !== 0, 'tracing is not allowed here');
  spawnSync('strace', [
    '-f',
    '-e',
    'trace=openat',
    '-o',
    log,
    process.execPath,
    CLI,
    'scan',
    '--data-dir',
    engine.dataDir,
    music,
  ]);
  expect([old, fresh].map((path) => readFileSync(log, 'utf8').includes(path))).toEqual([false, true]);
});

test('a scan can be paused and cancelled, and the next one picks up where it stopped', async () => {
  const music = scratch();
  // Shorter files would be decoded together.
  for (let index = 0; index < 12; index++)
    track(music, `${index}.flac`, { seconds: 46, hz: 500 + index, rate: 4000, channels: 1 });
  const engine = await testEngine();
  const activity = async () => (await engine.call('activities.list', {}))[0];
  const scanning = engine.scan(music, { jobs: 1 }).catch((problem) => problem.kind);
  const hasMeasuredTwo = ({ phase, done }) => phase === 'measuring' && done >= 2;
  while (!hasMeasuredTwo(await activity())) await new Promise(setImmediate);
  const { id } = await activity();
  await engine.call('activities.pause', { id, paused: true });
  await eventually(async () => expect(await activity()).toMatchObject({ paused: true, done: 3, total: 12 }));
  await engine.call('activities.cancel', { id });
  expect(await scanning).toBe('cancelled');
  expect((await engine.scan(music)).tracks.filter((entry) => entry.cached)).toHaveLength(3);
});

test('with no usable ffmpeg each file says so, and is measured once there is one', async () => {
  const music = scratch();
  const [flac, wav] = [track(music, 'a.flac'), track(music, 'b.wav')];
  const engine = await testEngine();
  const report = await engine.scan(music, { ffmpeg: join(music, 'no-ffmpeg') });
  expect([entryOf(report, flac).error, entryOf(report, wav).error]).toEqual([expect.stringMatching(/no-ffmpeg/), null]);
  expect(entryOf(await engine.scan(music), flac).status).toBe('ok');
});

test.each(['gone', 'empty'])('a drive whose mount point is %s shows as offline, and loses nothing', async (kind) => {
  const drive = join(scratch(), 'drive');
  track(drive, 'album/a.flac');
  const engine = await testEngine();
  await engine.scan(drive);
  renameSync(drive, `${drive}.unplugged`);
  if (kind === 'empty') mkdirSync(drive);
  expect((await engine.scan(drive)).tracks).toMatchObject([
    { path: drive, error: expect.stringMatching(/out of reach/) },
  ]);
  expect(await engine.call('folders.list', {})).toMatchObject([{ offline: true, trackCount: 1 }]);
  expect((await engine.call('albums.list', {})).rows).toMatchObject([{ offline: true }]);
  expect((await engine.call('overview', {})).tracks).toMatchObject({ all: 1, toLevel: 0 });

  rmSync(drive, { recursive: true, force: true });
  renameSync(`${drive}.unplugged`, drive);
  expect((await engine.scan(drive)).tracks).toMatchObject([{ status: 'ok', cached: true }]);
  expect((await engine.call('overview', {})).tracks).toMatchObject({ all: 1, toLevel: 1 });
});

test('the app picks up changes on disk at its start and while it runs', async () => {
  const music = scratch();
  track(music, 'one/a.flac');
  const first = await testEngine();
  await first.scan(music);
  await first.close();
  track(music, 'one/b.flac');

  const engine = await testEngine({ dataDir: first.dataDir, keepUp: true });
  await eventually(async () => expect(await titles(engine)).toEqual(['a', 'b']));
  await idle(engine);
  track(music, 'two/deep/c.flac');
  rmSync(join(music, 'one', 'a.flac'));
  await eventually(async () => expect(await titles(engine)).toEqual(['b', 'c']));
  await idle(engine);
  track(music, 'two/deep/d.flac');
  rmSync(join(music, 'one'), { recursive: true });
  await eventually(async () => expect(await titles(engine)).toEqual(['c', 'd']));
});

test('folders are added, merged, excluded from and removed', async () => {
  const music = scratch();
  track(music, 'Rock/a.flac');
  const spoken = track(music, 'Spoken [old]/b.flac');
  const engine = await testEngine();
  await expect(engine.call('folders.add', { path: spoken })).rejects.toThrow(/b\.flac cannot be added\. It is a file/);
  await engine.call('folders.add', { path: join(music, 'Rock') });
  const { id } = await engine.call('folders.add', { path: music });
  await idle(engine);
  expect(await engine.call('folders.list', {})).toEqual([{ id, path: music, offline: false, trackCount: 2 }]);
  expect((await engine.call('folders.browse', { path: music })).folders.map((folder) => folder.name)).toEqual([
    'Rock',
    'Spoken [old]',
  ]);
  await engine.call('folders.exclude', { path: join(music, 'Spoken [old]') });
  await idle(engine);
  expect(await titles(engine)).toEqual(['a']);
  await engine.call('folders.remove', { id });
  expect([await titles(engine), (await engine.call('albums.list', {})).total]).toEqual([[], 0]);
});
