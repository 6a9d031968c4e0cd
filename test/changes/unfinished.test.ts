import { statSync, truncateSync, utimesSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { sweepWriters } from '../../src-main/arrival/writers.ts';
import { sha256 } from '../support/files.ts';
import { beforeFirst } from './system-calls.ts';
import { addTone } from './tones.ts';
import { atTarget, hashesIn, holdOpen, only, skipped, workshop } from './workshop.ts';

const WRITE = { settings: { unfinished: 'write' } };
const UNFINISHED = { ...skipped(/may still be arriving/), unfinished: true };

function addCut(shop, name) {
  const path = addTone(shop, name, -8);
  truncateSync(path, statSync(path).size - 3000);
  return path;
}

test.each([
  ['apply', 'song.mp3', {}],
  ['clear', 'song.mp3', {}],
  ['unbake', 'song.opus', { bake: 'track' }],
])('%s skips a file that is cut short, unless it is told to write', async (command, name, preparation) => {
  const shop = workshop();
  const path = addCut(shop, name);
  await shop.apply(path, { ...preparation, settings: { unfinished: 'write', target: -25 } });
  const before = sha256(path);
  expect([only(await shop[command]()), sha256(path)]).toMatchObject([UNFINISHED, before]);
  expect(only(await shop[command](path, WRITE)).result).toBe('written');
});

test('clear skips an unfinished file that was never scanned', async () => {
  const shop = workshop();
  addCut(shop, 'song.mp3');
  expect(only(await shop.clear())).toMatchObject(UNFINISHED);
});

test('an old damaged file does not become unfinished by being written', async () => {
  const shop = workshop();
  const path = addCut(shop, 'song.mp3');
  utimesSync(path, 1e9, 1e9);
  const changes = [
    () => shop.apply(),
    () => shop.apply(path, atTarget(-14)),
    () => shop.apply(path, { bake: 'album' }),
    () => shop.unbake(),
    () => shop.clear(),
    () => shop.undo(),
    () => shop.apply(path, atTarget(-20)),
  ];
  for (const change of changes) expect(only(await change())).toMatchObject({ result: 'written', reason: null });

  truncateSync(path, statSync(path).size - 2000);
  expect(only(await shop.apply())).toMatchObject(UNFINISHED);
});

describe.skipIf(process.platform !== 'linux')('a file that another program has open for writing', () => {
  test('is not replaced if it is opened while its copy is built', async () => {
    const shop = workshop();
    const path = shop.add('mp3_none.mp3');
    const before = hashesIn(shop.folder);
    const arrive = () => {
      holdOpen(path);
      // Sweeps are spaced by what they cost, which a test cannot wait for.
      sweepWriters();
    };
    const result = await beforeFirst('writeSync', arrive, shop.apply);
    expect([only(result), hashesIn(shop.folder)]).toMatchObject([UNFINISHED, before]);
  });

  test('is waited for by undo, whatever the setting', async () => {
    const shop = workshop();
    const [older, path] = [shop.add('vorbis.ogg', 'a/1.ogg'), shop.add('mp3_none.mp3', 'b/1.mp3')];
    const original = sha256(path);
    await shop.apply(older);
    await shop.apply(path);
    const release = holdOpen(path);
    for (const options of [{}, WRITE]) {
      expect(await shop.undo(options)).toMatchObject({ batch: null, files: [skipped(/open for writing/)] });
    }
    await release();
    expect([(await shop.undo()).batch, sha256(path)]).toEqual([2, original]);
  });
});
