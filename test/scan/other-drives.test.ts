import { existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { pathForPrograms } from '../../src-main/base/paths.ts';
import { whyFileIsLeftOut } from '../../src-main/scan/left-out.ts';
import { albumsOf, pooled, track } from '../support/albums.ts';
import { cli } from '../support/engine.ts';
import { scratch, sha256 } from '../support/files.ts';
import { imitating } from '../support/imitating.ts';

test('files and folders that Windows lists as links, and that are none, are found like any others', async () => {
  const music = scratch();
  const first = track(music, 'LP/CD1/a.flac', { db: -20, tags: { album: 'LP', disc: 1 } });
  track(music, 'LP/CD2/b.flac', { db: -26, tags: { album: 'LP', disc: 2 } });
  track(music, '.hidden/deep/c.flac');
  const scan = async (path) =>
    (await cli(['scan', path, '--json'], { dataDir: scratch(), env: imitating('reparse-points') })).json();
  const whole = await scan(music);
  expect(albumsOf(whole, music)).toEqual([['LP/CD1/a.flac', 'LP/CD2/b.flac']]);
  expect(whole.leftOut.map(({ path }) => path)).toEqual([join(music, '.hidden')]);
  expect((await scan(first)).albums[0].loudness).toBeCloseTo(pooled(-20, -26), 1);
});

test('on a drive with no realpath, a file is found once, written, exported and undone', async () => {
  const [music, out] = [scratch(), scratch()];
  const path = track(music, 'LP/a.flac');
  const before = sha256(path);
  // On Windows, a link takes a right that users lack.
  if (process.platform !== 'win32') symlinkSync(join(music, 'LP'), join(music, 'link'));
  const options = { dataDir: scratch(), env: imitating('no-realpath') };
  const { tracks } = (await cli(['scan', music, join(music, 'missing'), '--json'], options)).json();
  expect(tracks.map((entry) => [entry.path, entry.error])).toEqual([
    [path, null],
    [join(music, 'missing'), 'There is no such file or folder.'],
  ]);
  for (const args of [
    ['inspect', path],
    ['export', path, '--out', out],
    ['apply', music],
  ]) {
    expect(await cli(args, options)).toMatchObject({ status: 0 });
  }
  expect(sha256(path)).not.toBe(before);
  expect(await cli(['undo'], options)).toMatchObject({ status: 0 });
  expect(sha256(path)).toBe(before);
});

test('on a drive with no realpath that ignores case, a path gets the spelling of the disk', async ({ skip }) => {
  const music = scratch();
  const path = track(music, 'LP/Song.flac');
  skip(!existsSync(join(music, 'lp')), 'this drive tells case apart');
  const options = { dataDir: scratch(), env: imitating('no-realpath') };
  const { tracks } = (await cli(['scan', join(music, 'lp', 'SONG.flac'), '--json'], options)).json();
  expect(tracks.map((entry) => entry.path)).toEqual([path]);
});

test("iCloud's stub of a track is reported, and that of another file is not", () => {
  expect(['.01 Song.flac.icloud', '.cover.jpg.icloud'].map(whyFileIsLeftOut)).toEqual([
    expect.stringMatching(/iCloud/),
    null,
  ]);
});

test("another program gets the long form of a Windows path where Microsoft's naming rules call for it", () => {
  const forPrograms = (path) => pathForPrograms(path, 'win32');
  const ofLength = (length) => `D:\\${'a'.repeat(100)}\\`.padEnd(length, 'b');
  for (const path of [ofLength(259), 'D:\\Auxiliary\\Con Brio.flac', '\\\\nas\\music\\a.flac']) {
    expect(forPrograms(path)).toBe(path);
  }
  for (const path of [
    ofLength(260),
    'D:\\R.E.M.\\a.flac',
    'D:\\Live \\a.flac',
    'D:\\LP\\Aux.flac',
    'D:\\con\\a.flac',
  ]) {
    expect(forPrograms(path)).toBe(`\\\\?\\${path}`);
  }
  expect(forPrograms('\\\\nas\\music\\R.E.M.\\a.flac')).toBe('\\\\?\\UNC\\nas\\music\\R.E.M.\\a.flac');
});
