import { spawnSync } from 'node:child_process';
import { copyFileSync, cpSync, linkSync, mkdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { scratch, sha256 } from '../support/files.ts';
import { hashesIn, moveByCopy, only, resultsOf, skipped, workshop } from './workshop.ts';

const FIXTURES = ['flac.flac', 'vorbis.ogg', 'mp3_v23.mp3'];

/** A library folder with `music/A` and `music/B`, whose files have been tagged in one batch. */
async function tagged(names = ['A/1', 'A/2', 'B/1'], before = () => {}) {
  const shop = workshop();
  const paths = names.map((name, i) => shop.add(FIXTURES[i], `music/${name}-${FIXTURES[i]}`));
  const [music, backup] = ['music', 'backup'].map((name) => join(shop.folder, name));
  const originals = paths.map(sha256);
  await shop.scan();
  before({ music, backup });
  await shop.apply(music);
  return { shop, paths, originals, music, backup, copies: paths.map((path) => path.replace(music, backup)) };
}

describe('a backup is not taken for a deleted file', () => {
  async function expectLeftAlone({ shop, copies }, index) {
    const before = copies.map(sha256);
    const { files } = await shop.undo();
    expect(files[index]).toMatchObject(skipped(/is a copy of it/));
    expect(copies.map(sha256)).toEqual(before);
  }

  test('if a scan saw both, until the user names it', async () => {
    const library = await tagged(['A/1']);
    cpSync(library.music, library.backup, { recursive: true });
    await library.shop.scan(library.backup);
    rmSync(library.paths[0]);
    await expectLeftAlone(library, 0);
    await library.shop.undoPaths(library.copies[0]);
    expect(library.copies.map(sha256)).toEqual(library.originals);
  });

  test.each([
    ['its neighbour', 0],
    ['another album', 2],
  ])('if it was never scanned, but the original of %s is in place', async (_, deleted) => {
    const library = await tagged();
    cpSync(library.music, library.backup, { recursive: true });
    rmSync(library.paths[deleted]);
    await expectLeftAlone(library, deleted);
  });

  test('if it is made of hard links', async () => {
    const library = await tagged(['A/1', 'A/2']);
    mkdirSync(dirname(library.copies[0]), { recursive: true });
    library.paths.forEach((path, i) => linkSync(path, library.copies[i]));
    rmSync(library.paths[0]);
    const before = sha256(library.copies[0]);
    const { files } = await library.shop.undo({ settings: { hardLinks: 'break' } });
    expect([files[0], sha256(library.copies[0])]).toMatchObject([skipped(/is a copy of it/), before]);
  });

  test('if it was created before the change, and only brought up to date after it', async ({ skip }) => {
    const library = await tagged(['A/1'], ({ music, backup }) => cpSync(music, backup, { recursive: true }));
    skip(process.platform !== 'linux' || statSync(library.copies[0]).birthtimeMs === 0, 'needs creation times');
    copyFileSync(library.paths[0], library.copies[0]);
    rmSync(library.paths[0]);
    await expectLeftAlone(library, 0);
  });
});

describe('a move to another drive is followed', () => {
  test('for a whole album', async () => {
    const { shop, paths, copies, originals } = await tagged();
    const moved = [moveByCopy(paths[0], copies[0]), moveByCopy(paths[1], copies[1]), paths[2]];
    await shop.undo();
    expect(moved.map(sha256)).toEqual(originals);
  });

  test('although a backup has the same bytes', async () => {
    const { shop, paths, copies, originals, music, backup } = await tagged();
    cpSync(music, backup, { recursive: true });
    const before = copies.map(sha256);
    const moved = moveByCopy(paths[0], join(music, 'C', 'new name.flac'));
    await shop.undo();
    expect([sha256(moved), copies.map(sha256)]).toEqual([originals[0], before]);
  });
});

describe('a plain undo', () => {
  async function twoBatches(usb = join(scratch(), 'usb'), named = usb) {
    const shop = workshop();
    shop.add('vorbis.ogg');
    const path = workshop({ folder: usb }).add('flac.flac');
    await shop.apply();
    await shop.apply(named);
    return { shop, usb, path, older: hashesIn(shop.folder) };
  }

  async function expectWaiting({ shop, older }) {
    for (let tries = 0; tries < 3; tries++) {
      expect(await shop.undo()).toMatchObject({ batch: null, files: [skipped(/connect that.*undo --batch 1/)] });
    }
    expect(hashesIn(shop.folder)).toEqual(older);
  }

  async function expectGoingOn({ shop }) {
    expect(await shop.undo()).toMatchObject({ batch: null, files: [skipped(/no longer there/)] });
    expect((await shop.undo()).batch).toBe(1);
  }

  test.each([
    ['no folder', () => {}],
    ['an empty folder', mkdirSync],
  ])('waits for a drive that has left %s', async (_, leave) => {
    const batches = await twoBatches();
    const { shop, usb } = batches;
    renameSync(usb, `${usb}-away`);
    leave(usb);
    await expectWaiting(batches);
    expect((await shop.undo({ batch: 1 })).batch).toBe(1);
    // Windows renames no folder over another, even an empty one.
    rmSync(usb, { recursive: true, force: true });
    renameSync(`${usb}-away`, usb);
    expect((await shop.undo()).batch).toBe(2);
  });

  test('waits for the folder of a file that was named by itself', async () => {
    const usb = join(scratch(), 'usb');
    const batches = await twoBatches(usb, join(usb, 'flac.flac'));
    renameSync(usb, `${usb}-away`);
    await expectWaiting(batches);
  });

  test('waits for a drive that was mounted inside a library folder', async ({ skip }) => {
    const media = scratch();
    const usb = join(media, 'usb');
    mkdirSync(usb);
    skip(spawnSync('mount', ['-t', 'tmpfs', 'tmpfs', usb]).status !== 0, 'needs to mount');
    onTestFinished(() => spawnSync('umount', ['--lazy', usb]));
    const batches = await twoBatches(usb, media);
    spawnSync('umount', ['--lazy', usb]);
    await expectWaiting(batches);
  });

  test('does not wait for the deleted files of a folder that is still there', async () => {
    const batches = await twoBatches();
    rmSync(batches.path);
    await expectGoingOn(batches);
  });

  test('does not wait for ever for a folder that was deleted from a drive that is there', async () => {
    const batches = await twoBatches();
    rmSync(batches.usb, { recursive: true });
    const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 31 * 24 * 60 * 60 * 1000);
    onTestFinished(() => clock.mockRestore());
    await expectGoingOn(batches);
  });
});

test('a folder whose name has changed its Unicode form is undone by the new name', async () => {
  const shop = workshop();
  const path = shop.add('flac.flac', `${'Björk'.normalize('NFD')}/1.flac`);
  const original = sha256(path);
  await shop.apply(dirname(path));
  const folder = join(shop.folder, 'Björk'.normalize('NFC'));
  renameSync(dirname(path), folder);
  expect([resultsOf(await shop.undoPaths(folder)), hashesIn(folder)]).toEqual([
    ['written'],
    { [basename(path)]: original },
  ]);
});

test('a copy of library.sqlite alone, made right after a batch, can undo it', async () => {
  const shop = workshop();
  const path = shop.add('flac.flac');
  const original = sha256(path);
  await shop.apply();
  const dataDir = scratch();
  copyFileSync(shop.services.library.path, join(dataDir, 'library.sqlite'));
  expect([only(await workshop({ dataDir }).undo()).result, sha256(path)]).toEqual(['written', original]);
});
