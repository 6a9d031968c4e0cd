import { appendFileSync, chmodSync, linkSync, readdirSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { withFile } from '../../src-main/base/file-source.ts';
import { fingerprint } from '../../src-main/tags/fingerprint.ts';
import { scratch } from '../support/files.ts';
import { crashesDuring, revive } from './crashes.ts';
import { beforeFirst, intercepting, systemError } from './system-calls.ts';
import { addTone, decodedDb, watchSteps } from './tones.ts';
import { hashesIn, holdOpen, only, resultsOf, skipped, workshop } from './workshop.ts';

const BAKE = { bake: 'album' };
const audioOf = (paths) => paths.map((path) => withFile(path, (file) => fingerprint(file, 'mp3')));

function album() {
  const shop = workshop();
  return { shop, paths: [-8, -11, -14].map((db, i) => addTone(shop, `${i + 1}.mp3`, db)) };
}

/** Makes the calls of this name fail, from the nth to the last that `count` allows. */
function failing(name, nth, code, count = 1) {
  let calls = 0;
  return (called, proceed) => {
    if (called === name && ++calls >= nth && calls < nth + count) throw systemError(code);
    return proceed();
  };
}

const HOLDUPS = [
  ['is read-only', (path) => chmodSync(path, 0o444), /read-only/],
  ['has a hard link', (path) => linkSync(path, join(scratch(), 'seeded')), /hard links/],
  ['cannot be read', (path) => writeFileSync(path, ''), /cannot be read/],
  ['is still arriving', (path) => truncateSync(path, 9000), /arriv/],
  ...(process.platform === 'linux' ? [['is open in another program', holdOpen, /arriv/]] : []),
];

describe.each(HOLDUPS)('if one track %s', (_, spoil, cause) => {
  test('the others get their tags, and no bake', async () => {
    const { shop, paths } = album();
    const others = [paths[0], paths[2]];
    const before = audioOf(others);
    spoil(paths[1]);
    const { files } = await shop.apply(shop.folder, BAKE);
    for (const { result, reason } of [files[0], files[2]]) {
      expect([result, reason]).toEqual(['written', expect.stringMatching(/not baked, because of 2\.mp3/)]);
      expect(reason).toMatch(cause);
    }
    expect(audioOf(others)).toEqual(before);
  });

  test('the others are not unbaked', async () => {
    const { shop, paths } = album();
    await shop.apply(shop.folder, BAKE);
    spoil(paths[1]);
    const before = hashesIn(shop.folder);
    const { files, batch } = await shop.unbake();
    expect([files[0], files[2]]).toMatchObject(Array(2).fill(skipped(/not unbaked, because of 2\.mp3/)));
    expect([batch, hashesIn(shop.folder)]).toEqual([null, before]);
  });
});

test('a dry run says that the album would not be baked', async () => {
  const { shop, paths } = album();
  chmodSync(paths[2], 0o444);
  const { files } = await shop.apply(shop.folder, { ...BAKE, dryRun: true });
  expect(files[0]).toMatchObject({ result: 'planned', reason: expect.stringMatching(/not baked, because of 3\.mp3/) });
});

test('an album is neither baked nor unbaked by naming one of its tracks', async () => {
  const { shop, paths } = album();
  const steps = watchSteps(paths);
  expect(only(await shop.apply(paths[0], BAKE)).reason).toMatch(/because of 2\.mp3.*Name the whole album/);
  expect(steps()).toEqual([0, 0, 0]);
  await shop.apply(shop.folder, BAKE);
  expect(only(await shop.unbake(paths[0]))).toMatchObject(skipped(/Name the whole album/));
  // Tones of -8, -11 and -14 LUFS pool to -10.3, which is five steps above the target.
  expect(steps()).toEqual([-5, -5, -5]);
  expect([resultsOf(await shop.unbake()), steps()]).toEqual([Array(3).fill('written'), [0, 0, 0]]);
});

test('of tracks that were baked one by one, one can be unbaked alone', async () => {
  const { shop, paths } = album();
  const before = audioOf(paths);
  await shop.apply(shop.folder, { bake: 'track' });
  expect(only(await shop.unbake(paths[0])).result).toBe('written');
  expect(audioOf(paths).map((audio, i) => audio === before[i])).toEqual([true, false, false]);
});

test('an album with a track that can take no bake gets only its tags', async () => {
  const shop = workshop();
  const paths = [addTone(shop, '1.mp3', -8), addTone(shop, '2.flac', -14)];
  const steps = watchSteps(paths);
  expect((await shop.apply(shop.folder, BAKE)).files).toMatchObject([
    { result: 'written', reason: expect.stringMatching(/because of 2\.flac/) },
    { result: 'written', reason: expect.stringMatching(/export a copy/) },
  ]);
  expect([(await shop.apply(shop.folder, BAKE)).batch, steps()]).toEqual([null, [0, 0]]);
});

test('the MP3 and Opus tracks of one album move by the same gain, once', async () => {
  const shop = workshop();
  const paths = [addTone(shop, '1.mp3', -8), addTone(shop, '2.opus', -14)];
  const before = paths.map(decodedDb);
  await shop.apply(shop.folder, BAKE);
  expect((await shop.apply(shop.folder, BAKE)).batch).toBe(null);
  const [mp3, opus] = paths.map((path, i) => decodedDb(path) - before[i]);
  expect(mp3).toBeLessThan(-6);
  expect(opus).toBeCloseTo(mp3, 1);
});

test('with hard links kept, an album that shares a file with another is not baked by halves', async () => {
  const shop = workshop();
  const [first, own] = [addTone(shop, 'a/1.mp3', -8), addTone(shop, 'b/2.mp3', -14)];
  linkSync(first, join(shop.folder, 'b/1.mp3'));
  const before = audioOf([own]);
  const { files } = await shop.apply(shop.folder, { ...BAKE, settings: { hardLinks: 'keep' } });
  expect([files[2].reason, audioOf([own])]).toEqual([expect.stringMatching(/not baked.*another name/), before]);
});

describe('a failure half way', () => {
  test.each([
    ['the disk is full', () => failing('ftruncateSync', 3, 'ENOSPC'), /disk is full/],
    ['a rename is refused', () => failing('renameSync', 3, 'EIO'), /input\/output/],
  ])('takes back the tracks that were baked, when %s', async (_, fault, cause) => {
    const { shop } = album();
    const before = hashesIn(shop.folder);
    const result = await intercepting(fault(), () => shop.apply(shop.folder, BAKE));
    const takenBack = skipped(/because of 3\.mp3.*taken back/);
    const failed = { result: 'failed', reason: expect.stringMatching(cause) };
    expect(result).toMatchObject({ batch: null, files: [takenBack, takenBack, failed] });
    expect([hashesIn(shop.folder), await shop.history()]).toEqual([before, []]);
    expect(resultsOf(await shop.apply(shop.folder, BAKE))).toEqual(Array(3).fill('written'));
  });

  test('takes back the tracks that were unbaked', async () => {
    const { shop } = album();
    await shop.apply(shop.folder, BAKE);
    const baked = hashesIn(shop.folder);
    expect(resultsOf(await intercepting(failing('renameSync', 2, 'EIO'), shop.unbake))).toEqual([
      'skipped',
      'failed',
      'skipped',
    ]);
    expect(hashesIn(shop.folder)).toEqual(baked);
  });

  test('takes back the tracks before one that another program changes meanwhile', async () => {
    const { shop, paths } = album();
    const before = audioOf(paths.slice(0, 2));
    const bake = () => shop.apply(shop.folder, BAKE);
    const result = await beforeFirst('renameSync', () => appendFileSync(paths[2], 'more'), bake);
    expect([resultsOf(result), audioOf(paths.slice(0, 2))]).toEqual([['skipped', 'skipped', 'failed'], before]);
  });

  test('that also stops the taking back is reported, and mended at the next start', async () => {
    const { shop } = album();
    const before = hashesIn(shop.folder);
    const { files } = await intercepting(failing('renameSync', 2, 'EIO', Infinity), () =>
      shop.apply(shop.folder, BAKE),
    );
    expect(files[0]).toMatchObject({ result: 'failed', reason: expect.stringMatching(/could not be taken back/) });
    expect(hashesIn(shop.folder)).not.toEqual(before);
    await shop.recover();
    expect([hashesIn(shop.folder), await shop.history()]).toEqual([before, []]);
  });

  test('that is a cancellation lets the album finish', async () => {
    const { shop, paths } = album();
    const steps = watchSteps(paths);
    const stop = new AbortController();
    const bake = () => shop.call('apply', { selection: { paths: [shop.folder] }, ...BAKE }, stop.signal);
    const result = await beforeFirst('renameSync', () => stop.abort(), bake);
    expect([result, steps()]).toMatchObject([{ cancelled: true, counts: { written: 3 } }, [-5, -5, -5]]);
    await shop.apply(shop.folder, BAKE);
    expect(steps()).toEqual([-5, -5, -5]);
  });

  test.each([
    ['the bake', (called, proceed) => proceed(), [0, 3]],
    ['the taking back', failing('renameSync', 3, 'EIO'), [0]],
  ])('that is a crash at any step of %s leaves all tracks baked or none', async (_, fault, possible) => {
    const { shop, paths } = album();
    const [hashes, before] = [hashesIn(shop.folder), audioOf(paths)];
    const crashes = await intercepting(fault, () => crashesDuring(shop, () => shop.apply(shop.folder, BAKE)));
    const bakedCounts = new Set();
    for (const crash of crashes.filter(({ step }) => /rename|after/.test(step))) {
      const next = revive(shop.folder, crash);
      await next.recover();
      bakedCounts.add(audioOf(paths).filter((audio, i) => audio !== before[i]).length);
      expect(readdirSync(shop.folder), crash.step).toHaveLength(3);
      await next.undo();
      expect(hashesIn(shop.folder), crash.step).toEqual(hashes);
      await next.close();
    }
    expect([...bakedCounts].sort()).toEqual(possible);
  });
});

test('a bake whose tags cannot be corrected afterwards is not called written, and can be undone', async () => {
  const { shop, paths } = album();
  const before = hashesIn(shop.folder);
  let renames = 0;
  const failAfterBakes = (name, proceed) => {
    if (name === 'writeSync' && renames === paths.length) throw systemError('EIO');
    renames += Number(name === 'renameSync');
    return proceed();
  };
  // Baked one by one, the tracks get an album gain that the first pass cannot foresee.
  const result = await intercepting(failAfterBakes, () => shop.apply(shop.folder, { bake: 'track' }));
  const failed = { result: 'failed', reason: expect.stringMatching(/was changed, but its tags/) };
  expect(result).toMatchObject({ batch: 1, files: [failed, failed, failed] });
  await shop.undo();
  expect(hashesIn(shop.folder)).toEqual(before);
});
