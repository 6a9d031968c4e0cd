import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sha256 } from '../support/files.ts';
import { makeTone } from '../support/programs.ts';
import { intercepting } from './system-calls.ts';
import { atTarget, hashesIn, only, resultsOf, workshop } from './workshop.ts';

test('a tone at -23 LUFS gets +5 dB, and the index knows without reading the file again', async () => {
  const shop = workshop();
  const path = makeTone(join(shop.folder, 'tone.flac'));
  const events = [];
  shop.services.events.subscribe(({ type }) => events.push(type));
  expect(await shop.apply()).toMatchObject({ batch: 1, files: [{ path, result: 'written', reason: null }] });
  expect(shop.services.library.tracks.byPath(path).stored.trackGain).toBeCloseTo(5, 1);
  expect(readFileSync(path, 'latin1')).toMatch(/REPLAYGAIN_ALBUM_GAIN=(4\.99|5\.00) dB/);
  expect(events).toContain('history');
});

test('a second apply writes nothing, and makes no batch', async () => {
  const shop = workshop();
  const path = shop.add('flac.flac');
  await shop.apply();
  const { ctimeMs } = statSync(path);
  expect(await shop.apply()).toMatchObject({ batch: null, files: [{ result: 'unchanged' }] });
  expect(statSync(path).ctimeMs).toBe(ctimeMs);
  expect((await shop.apply(shop.folder, atTarget(-14))).batch).toBe(2);
});

test("a dry run lists each field's old and new value, and writes nothing", async () => {
  const shop = workshop();
  makeTone(join(shop.folder, 'tone.flac'), { db: -20, tags: { REPLAYGAIN_TRACK_GAIN: '+9 dB' } });
  const before = hashesIn(shop.folder);
  const { result, changes } = only(await shop.apply(shop.folder, { dryRun: true }));
  expect(result).toBe('planned');
  expect(changes).toHaveLength(4);
  expect(changes[0]).toMatchObject({
    key: 'REPLAYGAIN_TRACK_GAIN',
    before: '+9 dB',
    after: expect.stringMatching(/^(1\.99|2\.00) dB/),
  });
  expect(only(await shop.clear(shop.folder, { dryRun: true })).changes).toMatchObject([
    { before: '+9 dB', after: null },
  ]);
  expect([hashesIn(shop.folder), await shop.history()]).toEqual([before, []]);

  await shop.apply();
  expect((await shop.call('history.files', { batch: 1 })).rows[0].changes).toEqual(changes);
  const applied = hashesIn(shop.folder);
  expect(only(await shop.undo({ dryRun: true })).changes[0]).toMatchObject({
    before: changes[0].after,
    after: '+9 dB',
  });
  expect([hashesIn(shop.folder), (await shop.history())[0].undoneFiles]).toEqual([applied, 0]);
});

test('bad files fail alone with their cause, and are never tagged', async () => {
  const shop = workshop();
  shop.add('vorbis.ogg');
  writeFileSync(join(shop.folder, 'empty.flac'), '');
  writeFileSync(join(shop.folder, 'text.mp3'), 'Not music.');
  const before = hashesIn(shop.folder);
  const { files, counts } = await shop.apply([shop.folder, join(shop.folder, 'missing.mp3')], { maxFiles: 3 });
  expect(counts).toMatchObject({ written: 1, failed: 3 });
  expect(files.map(({ reason }) => reason)).toEqual([
    'The file is empty.',
    'There is no such file or folder.',
    expect.stringMatching(/audio/),
  ]);
  expect(hashesIn(shop.folder)).toEqual({ ...before, 'vorbis.ogg': expect.any(String) });
});

test('a format with no place for tags is skipped, with a pointer to export', async () => {
  const shop = workshop();
  makeTone(join(shop.folder, 'tone.au'));
  expect(only(await shop.apply())).toMatchObject({ result: 'skipped', reason: expect.stringMatching(/Export/) });
});

test("one named track gets its whole album's gain, and only it is written", async () => {
  const shop = workshop();
  const [quiet, loud] = [-26, -20].map((db) => makeTone(join(shop.folder, `${db}.flac`), { db }));
  const untouched = sha256(loud);
  expect(resultsOf(await shop.apply(quiet))).toEqual(['written']);
  // The two together are at -22.04 LUFS.
  expect(only({ files: (await shop.scan(quiet)).tracks }).tagged.albumGain).toBeCloseTo(4.04, 1);
  expect(sha256(loud)).toBe(untouched);
});

test('clear needs neither a scan nor ffmpeg, and can be undone', async () => {
  const shop = workshop();
  const paths = ['flac.flac', 'mp3_v24.mp3', 'wav_info.wav'].map((name) => shop.add(name));
  const before = hashesIn(shop.folder);
  const settings = { ffmpeg: join(shop.folder, 'no ffmpeg') };
  expect(resultsOf(await shop.clear(shop.folder, { settings }))).toEqual(['written', 'written', 'unchanged']);
  for (const path of paths) expect(readFileSync(path, 'latin1')).not.toMatch(/replaygain/i);
  await shop.undo({ settings });
  expect([hashesIn(shop.folder), shop.services.library.tracks.idsWithin(shop.folder)]).toEqual([before, []]);
});

test('a change that fits the padding writes less than a kilobyte to a file with a large cover', async () => {
  const shop = workshop();
  const path = shop.add('flac_bigart.flac');
  const { ino, size } = statSync(path);
  let bytes = 0;
  await intercepting((name, proceed, args) => ((bytes += name === 'writeSync' ? args[3] : 0), proceed()), shop.apply);
  expect(size).toBeGreaterThan(1e6);
  expect([statSync(path).ino, bytes > 0 && bytes < 1024]).toEqual([ino, true]);
});

test('history lists batches newest first, and pruning forgets the older ones for good', async () => {
  const shop = workshop();
  const [path] = ['a/1.ogg', 'b/1.ogg'].map((name) => shop.add('vorbis.ogg', name));
  await shop.apply();
  const applied = sha256(path);
  await shop.clear(path);
  expect(await shop.history()).toMatchObject([
    { id: 2, kind: 'clear', files: 1, undoneFiles: 0, folder: join(shop.folder, 'a') },
    { id: 1, kind: 'apply', files: 2, undoneFiles: 0, folder: shop.folder },
  ]);
  expect(Math.abs(Date.parse((await shop.history())[0].time) - Date.now())).toBeLessThan(3_600_000);
  expect(await shop.call('history.files', { batch: 1, offset: 1 })).toMatchObject({
    total: 2,
    rows: [{ undone: false }],
  });

  await expect(shop.call('history.prune', { throughBatch: 11 })).rejects.toThrow('There is no batch 11');
  expect(await shop.call('history.prune', { throughBatch: 1 })).toEqual({ batches: 1 });
  expect(await shop.call('history.undoable', { selection: { query: {} } })).toBe(1);
  await expect(shop.undo({ batch: 1 })).rejects.toThrow('There is no batch 1');
  await shop.undo();
  expect([sha256(path), (await shop.undo()).files]).toEqual([applied, []]);
  await shop.call('history.prune', { throughBatch: 2 });
  expect((await shop.clear()).batch).toBe(3);
});
