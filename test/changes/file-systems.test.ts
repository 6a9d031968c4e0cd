import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, chownSync, linkSync, lstatSync, readdirSync, statSync, symlinkSync, utimesSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { scratch, sha256 } from '../support/files.ts';
import { lacks } from '../support/judges.ts';
import { intercepting } from './system-calls.ts';
import { hashesIn, only, resultsOf, workshop } from './workshop.ts';

const isWindows = process.platform === 'win32';
const withoutCp = (name, proceed) => (name === 'spawnSync' ? { status: 1 } : proceed());

describe.each([
  ['in place', 'mp3_v23.mp3'],
  ['through a copy', 'mp3_none.mp3'],
])('a file that is written %s', (_, fixture) => {
  test.skipIf(isWindows).each([
    ['file', (path) => path],
    ['folder', dirname],
  ])('is skipped while its %s is read-only, even by root', async (what, locked) => {
    const shop = workshop();
    const path = shop.add(fixture);
    const before = hashesIn(shop.folder);
    chmodSync(locked(path), 0o555);
    onTestFinished(() => chmodSync(locked(path), 0o755));
    const reason = `The ${what} is read-only. Make it writable and try again.`;
    expect(await shop.apply()).toMatchObject({ batch: null, files: [{ result: 'skipped', reason }] });
    expect(hashesIn(shop.folder)).toEqual(before);
  });

  test.skipIf(isWindows)('may have any name, up to 255 bytes', async () => {
    const shop = workshop();
    const names = [
      `${'é'.repeat(125)}x.mp3`,
      '-日本語 🎵 "a" \'b\'\n100% $(x):.mp3',
      'back\\slash.mp3',
      '..dots.mp3',
      'mp3.flac',
    ];
    const paths = names.map((name) => shop.add(fixture, join('d'.repeat(200), 'e'.repeat(200), name)));
    const before = hashesIn(dirname(paths[0]));
    expect((await shop.apply()).counts.written).toBe(names.length);
    await shop.undo();
    expect(hashesIn(dirname(paths[0]))).toEqual(before);
  });

  test.skipIf(isWindows)('is written once through a symbolic link, which stays a link', async () => {
    const shop = workshop();
    const path = shop.add(fixture);
    const link = join(scratch(), 'link.mp3');
    symlinkSync(path, link);
    const before = hashesIn(shop.folder);
    expect(only(await shop.apply([link, path]))).toMatchObject({ path, result: 'written' });
    await shop.undoPaths(link);
    expect([lstatSync(link).isSymbolicLink(), hashesIn(shop.folder)]).toEqual([true, before]);
  });

  test.each([
    ['skip', ['skipped', 'skipped'], [false, false, false]],
    ['break', ['written', 'written'], [true, true, false]],
    ['keep', ['written', 'unchanged'], [true, true, true]],
  ])('follows the setting "%s" for hard links', async (hardLinks, results, changed) => {
    const shop = workshop();
    const names = [shop.add(fixture, 'a.mp3'), join(shop.folder, 'b.mp3'), join(scratch(), 'seeded.mp3')];
    for (const name of names.slice(1)) linkSync(names[0], name);
    const original = sha256(names[0]);
    expect(resultsOf(await shop.apply(shop.folder, { settings: { hardLinks } }))).toEqual(results);
    expect(names.map((name) => sha256(name) !== original)).toEqual(changed);
    await shop.undo();
    expect([...new Set(names.map(sha256)), readdirSync(shop.folder).length]).toEqual([original, 2]);
    expect(statSync(names[2]).nlink).toBe(hardLinks === 'break' ? 1 : 3);
  });

  test.skipIf(isWindows)('keeps its modification time to the nanosecond, if asked, and through its undo', async () => {
    const shop = workshop();
    const path = shop.add(fixture);
    execFileSync('touch', ['-d', '2001-02-03T04:05:06.123456789Z', path]);
    const mtime = () => statSync(path, { bigint: true }).mtimeNs;
    const first = mtime();
    expect([only(await shop.apply(shop.folder, { settings: { keepMtime: true } })).result, mtime()]).toEqual([
      'written',
      first,
    ]);
    expect([only(await shop.undo()).result, mtime()]).toEqual(['written', first]);
  });

  test('gets a new modification time otherwise, so that players notice', async () => {
    const shop = workshop();
    const path = shop.add(fixture);
    utimesSync(path, 1e9, 1e9);
    await shop.apply();
    expect(statSync(path).mtimeMs).toBeGreaterThan(1.1e12);
  });
});

test.for([
  ['by a rename', (_, proceed) => proceed(), false],
  ['by writing back, where cp cannot copy them', withoutCp, true],
])('mode, owner and extended attributes are kept %s', async ([, intercept, keepsInode], { skip }) => {
  skip(lacks('setfattr', 'getfattr'));
  const shop = workshop();
  const path = shop.add('mp3_none.mp3');
  if (spawnSync('setfattr', ['-n', 'user.rating', '-v', '5', path]).status !== 0) skip('needs extended attributes');
  // A name that is not UTF-8 leaves the copying to cp.
  if (keepsInode) execFileSync('setfattr', ['-n', 'user.\\377', '-v', '1', path]);
  chmodSync(path, 0o640);
  if (process.getuid() === 0) chownSync(path, 1234, 5678);
  const facts = () => {
    const { mode, uid, gid } = statSync(path);
    return [mode, uid, gid, execFileSync('getfattr', ['--absolute-names', '-d', path], { encoding: 'utf8' })];
  };
  const [before, hashes] = [facts(), hashesIn(shop.folder)];
  for (const change of [shop.apply, shop.undo]) {
    const { ino } = statSync(path);
    expect(only(await intercepting(intercept, change)).result).toBe('written');
    expect([facts(), statSync(path).ino === ino]).toEqual([before, keepsInode]);
  }
  expect(hashesIn(shop.folder)).toEqual(hashes);
});
