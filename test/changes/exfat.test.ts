import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, renameSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { scratch, sha256 } from '../support/files.ts';
import { lacks } from '../support/judges.ts';
import { addTone, decodedDb, MP3_STEP_DB } from './tones.ts';
import { atTarget, hashesIn, only, resultsOf, skipped, workshop } from './workshop.ts';

// exFAT ignores case, and keeps no change time: a write that keeps a file's size and modification time leaves no trace.
describe.skipIf(lacks('mkfs.exfat', 'mount.exfat-fuse'))('on exFAT', () => {
  let drive;
  let device;
  let isMounted = false;

  beforeAll(() => {
    const image = join(scratch(), 'image');
    writeFileSync(image, '');
    truncateSync(image, 12 * 1024 * 1024);
    execFileSync('mkfs.exfat', [image]);
    drive = scratch();
    device = spawnSync('losetup', ['--find', '--show', image], { encoding: 'utf8' }).stdout?.trim();
    isMounted = Boolean(device) && spawnSync('mount.exfat-fuse', [device, drive], { stdio: 'ignore' }).status === 0;
  });
  beforeEach(({ skip }) => skip(!isMounted, 'needs to mount'));
  afterAll(() => {
    if (isMounted) spawnSync('umount', ['--lazy', drive]);
    if (device) spawnSync('losetup', ['--detach', device]);
  });

  function shopIn(name) {
    mkdirSync(join(drive, name));
    return workshop({ folder: join(drive, name) });
  }

  test('a bake that keeps the modification time is made once, and undone', async () => {
    const shop = shopIn('bake');
    const paths = ['1.mp3', '2.opus'].map((name) => addTone(shop, name, -8));
    const before = hashesIn(shop.folder);
    await shop.apply(shop.folder, { bake: 'track' });
    const bake = () => shop.apply(shop.folder, { bake: 'track', settings: { keepMtime: true, target: -12 } });
    expect([resultsOf(await bake()), (await bake()).batch]).toEqual([['written', 'written'], null]);
    // By BS.1770, a 1 kHz tone in two channels measures 3.01 dB above its mean square.
    for (const path of paths) expect(Math.abs(decodedDb(path) + 3.01 + 12)).toBeLessThan(MP3_STEP_DB / 2);
    await shop.undo();
    await shop.undo();
    expect(hashesIn(shop.folder)).toEqual(before);
  });

  test.skipIf(lacks('mp3gain'))("undo sees another program's bake that left the stamp as it was", async () => {
    const shop = shopIn('stale');
    const path = addTone(shop, '1.mp3', -14);
    execFileSync('mp3gain', ['-q', '-g', '1', path]);
    utimesSync(path, 1e9, 1e9);
    await shop.apply(path, { settings: { keepMtime: true } });
    execFileSync('mp3gain', ['-q', '-p', '-g', '2', path]);
    const theirs = sha256(path);
    expect([only(await shop.undo()), sha256(path)]).toMatchObject([skipped(/audio has changed/), theirs]);
  });

  test.each([
    ['its new name', 'one', (shop, folder) => shop.undoPaths(folder)],
    ['its old name', 'two', (shop) => shop.undoPaths()],
    ['no name', 'three', (shop) => shop.undo()],
  ])('a folder whose case was mended is undone by %s', async (_, name, undo) => {
    const shop = shopIn(name);
    const original = sha256(shop.add('flac.flac'));
    await shop.apply();
    const folder = join(drive, name.toUpperCase());
    renameSync(shop.folder, join(drive, 'between'));
    renameSync(join(drive, 'between'), folder);
    await shop.apply(folder, atTarget(-14));
    expect(only(await shop.undo({ batch: 1, dryRun: true }))).toMatchObject(skipped(/Batch 2 has changed/));
    for (const batch of [2, 1]) {
      expect(await undo(shop, folder)).toMatchObject({ batch, files: [{ path: join(folder, 'flac.flac') }] });
    }
    expect(hashesIn(folder)).toEqual({ 'flac.flac': original });
  });

  test('a file whose case was mended is undone by its new name', async () => {
    const shop = shopIn('file');
    const path = shop.add('flac.flac', 'été.flac');
    const original = sha256(path);
    await shop.apply();
    renameSync(path, `${path}~`);
    renameSync(`${path}~`, join(shop.folder, 'Été.flac'));
    expect([resultsOf(await shop.undoPaths()), hashesIn(shop.folder)]).toEqual([['written'], { 'Été.flac': original }]);
  });
});
