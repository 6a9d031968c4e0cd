import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { excluder, literalGlob } from '../../src-main/scan/admission.ts';
import { scanOrder } from '../../src-main/scan/order.ts';
import { walk } from '../../src-main/scan/walk.ts';
import { entryOf, track } from '../support/albums.ts';
import { testEngine } from '../support/engine.ts';
import { copyInto, scratch } from '../support/files.ts';
import { taskContext } from '../support/measuring.ts';
import { ffmpeg } from '../support/programs.ts';

const isLinux = process.platform === 'linux';
const namesIn = (report, folder) =>
  report.tracks.map((entry) => relative(folder, entry.path).replaceAll('\\', '/')).sort();

test.skipIf(process.platform === 'win32')('odd names and long paths work', async () => {
  const music = scratch();
  const source = track(scratch(), 'a.flac');
  const names = [
    '日本語 🎵.flac',
    'e\u0301 "quoted" \'too\'.flac',
    'new\nline.flac',
    '100% a:b.flac',
    '-leading.FLAC',
    `${'x'.repeat(250)}.flac`,
    `${'long folder name/'.repeat(20)}deep.flac`,
    '...And Justice/misnamed.mp3',
  ];
  for (const name of names) copyInto(music, source, name);
  const report = await (await testEngine()).scan(music);
  expect(namesIn(report, music)).toEqual(names.sort());
  expect(report.tracks.map((entry) => entry.status)).toEqual(names.map(() => 'ok'));
});

test('system litter, hidden and ignored folders, other files and silent video are passed over quietly', async () => {
  const music = scratch();
  const source = track(music, 'a.flac');
  for (const name of [
    '._a.flac',
    '@eaDir/a.flac',
    '.Trash-1000/a.flac',
    '$RECYCLE.BIN/a.flac',
    'ignored/deep/a.flac',
    'notes.txt',
  ]) {
    copyInto(music, source, name);
  }
  writeFileSync(join(music, 'ignored', '.evengain-ignore'), '');
  ffmpeg('-f', 'lavfi', '-i', 'color=s=16x16:d=0.2', '-c:v', 'mpeg4', join(music, 'clip.mp4'));
  const report = await (await testEngine()).scan(music);
  expect(namesIn(report, music)).toEqual(['a.flac']);
  expect(report.albums[0].warnings).toEqual([]);
});

test('an exclusion leaves files out of the run and of their album, and a flag does not outlast its run', async () => {
  const music = scratch();
  track(music, 'a.flac', { db: -20 });
  track(music, 'b.wav', { db: -26 });
  track(music, 'Podcasts/2020/c.flac');
  const engine = await testEngine();
  await engine.scan(music);
  const report = await engine.scan(music, { exclude: ['*.WAV', 'Podcasts'] });
  expect(namesIn(report, music)).toEqual(['a.flac']);
  expect(report.albums[0].loudness).toBeCloseTo(-20, 1);
  expect((await engine.call('tracks.list', {})).total).toBe(3);
});

test('an excluded path is taken literally, whatever signs it holds', () => {
  const root = join(scratch(), 'm');
  for (const name of ['Live [1999] (disc *)', '{a,b} + c?', '!wow! @(x)|y', 'a "b" $c^']) {
    const isExcluded = excluder([literalGlob(join(root, name))]);
    expect([name, isExcluded(join(root, name)), isExcluded(join(root, 'Live 1 disc x'))]).toEqual([name, true, false]);
  }
});

test.skipIf(process.platform === 'win32')(
  'link loops end, and a file reached in several ways counts once',
  async () => {
    const [music, elsewhere] = [scratch(), scratch()];
    const real = track(music, 'album/a.flac');
    const outside = track(elsewhere, 'b.flac');
    symlinkSync(music, join(music, 'album', 'loop'));
    symlinkSync(real, join(music, 'favourite.flac'));
    symlinkSync(elsewhere, join(music, 'linked'));
    symlinkSync(music, join(elsewhere, 'back'));
    const engine = await testEngine();
    const report = await engine.scan([music, join(music, 'album'), join(music, 'favourite.flac')]);
    expect(report.tracks.map((entry) => entry.path).sort()).toEqual([real, outside].sort());
    expect((await engine.call('tracks.list', {})).total).toBe(2);
  },
);

test.skipIf(process.platform === 'win32')('a file that is named counts once, before or after its folder', async () => {
  const music = scratch();
  const plain = track(music, 'album/a.flac');
  const odd = join(music, 'album', 'b.dat');
  copyFileSync(plain, odd);
  for (const name of ['0.flac', 'z.flac']) symlinkSync(odd, join(music, name));
  for (const paths of [
    [plain, odd, music],
    [music, plain, odd],
  ]) {
    const found = [];
    const context = taskContext({ progress: ({ paths }) => found.push(...paths) });
    walk({ targets: paths.map((path) => ({ path, folderId: null })), depth: 'all', exclude: [] }, context);
    expect(found.sort()).toEqual([plain, odd]);
  }
});

test.skipIf(!isLinux)('each bad path fails alone, with its cause', async () => {
  const music = scratch();
  const good = track(music, 'good.flac');
  writeFileSync(join(music, 'empty.flac'), '');
  writeFileSync(join(music, 'text.mp3'), 'not music\n'.repeat(100));
  writeFileSync(Buffer.concat([Buffer.from(`${music}/caf`), Buffer.from([0xe9]), Buffer.from('.flac')]), 'x');
  execFileSync('mkfifo', [join(music, 'pipe.wav')]);
  symlinkSync(join(music, 'nowhere'), join(music, 'dangling.flac'));
  mkdirSync(join(music, ...Array(130).fill('d')), { recursive: true });
  const report = await (await testEngine()).scan([music, join(music, 'missing')]);
  expect(Object.fromEntries(report.tracks.map((entry) => [entry.path.split('/').at(-1), entry.error]))).toEqual({
    'good.flac': null,
    'empty.flac': expect.stringMatching(/empty/),
    'text.mp3': expect.stringMatching(/not.*(decoded|audio)/),
    'caf\ufffd.flac': expect.stringMatching(/not valid UTF-8/),
    'pipe.wav': expect.stringMatching(/not a regular file/),
    'dangling.flac': expect.stringMatching(/no such file/),
    missing: expect.stringMatching(/no such file/),
    d: expect.stringMatching(/128 deep/),
  });
  expect(entryOf(report, good).loudness).toBeCloseTo(-23, 1);
});

test.skipIf(!isLinux || process.getuid() === 0)(
  'a folder that cannot be read is reported, and keeps its tracks',
  async () => {
    const music = scratch();
    track(music, 'open/a.flac');
    track(music, 'shut/b.flac');
    const engine = await testEngine();
    await engine.scan(music);
    chmodSync(join(music, 'shut'), 0);
    const report = await engine.scan(music).finally(() => chmodSync(join(music, 'shut'), 0o755));
    expect(entryOf(report, join(music, 'shut')).error).toMatch(/Permission/);
    expect((await engine.call('tracks.list', {})).total).toBe(2);
  },
);

test('the largest files start first', async () => {
  const files = [3, 9, 1, 7, 5].map((size, index) => ({ path: join('m', `${index % 2}`, `${index}`), size }));
  expect((await scanOrder(files)).map((file) => file.size)).toEqual([9, 7, 5, 3, 1]);
});
