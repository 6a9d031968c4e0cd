import { linkSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { forecastOf } from '../../src-main/changes/review/forecast.ts';
import { Review } from '../../src-main/changes/review/review.ts';
import { openLibrary } from '../../src-main/library/library.ts';
import { NO_GAIN_TAGS } from '../../src-shared/gain-tags.ts';
import { track } from '../support/albums.ts';
import { testEngine } from '../support/engine.ts';
import { scratch } from '../support/files.ts';

const holding = (db) => ({ REPLAYGAIN_TRACK_GAIN: `${db} dB`, REPLAYGAIN_ALBUM_GAIN: `${db} dB` });

test('a summary counts every file of a dry run, and foretells which of them the write replaces by copies', async () => {
  // Each tone measures −23 LUFS, and so gets +5 dB.
  const music = scratch();
  const written = [
    track(music, 'New/1.flac', { tags: { album: 'New' } }),
    track(music, 'New/2.mp3', { tags: { album: 'New' } }),
    track(music, 'Far/1.flac', { tags: { album: 'Far', ...holding('-3.00') } }),
    track(music, 'Near/1.flac', { tags: { album: 'Near', ...holding('+4.50') } }),
  ];
  for (const links of [1, 2]) {
    const path = track(music, `Linked/${links}.flac`, { tags: { album: 'Linked' } });
    for (let link = 0; link < links; link++) linkSync(path, join(scratch(), 'backup.flac'));
  }
  writeFileSync(join(music, 'Broken.flac'), 'not audio');
  const engine = await testEngine();
  const selection = { paths: [music] };

  const { summary, files } = await engine.call('apply', { selection, dryRun: true, summarise: true, maxFiles: 0 });
  expect(files).toEqual([]);
  expect(summary.effects).toEqual({
    tagged: 2,
    moved: 1,
    tidied: 1,
    skipped: 2,
    failed: 1,
    shifted: 0,
    cleared: 0,
    unchanged: 0,
  });
  expect(summary.hindrances).toMatchObject([
    { result: 'skipped', files: 2, reason: expect.stringContaining('hard links') },
    { result: 'failed', files: 1 },
  ]);
  const { id } = summary;
  const albums = async (focus) => (await engine.call('review.albums', { id, focus })).rows;
  expect((await albums({})).slice(2).map(({ title }) => title)).toEqual(['Far', 'New', 'Near']);
  expect(await albums({ hindrance: 0 })).toMatchObject([{ title: 'Linked', effects: { skipped: 2 } }]);
  const [far] = await albums({ effect: 'moved' });
  expect(far.largestMoveDb).toBeCloseTo(8, 1);
  const { rows } = await engine.call('review.files', { id, place: far.place });
  expect(rows[0].changes).toContainEqual(expect.objectContaining({ key: 'REPLAYGAIN_TRACK_GAIN', before: '-3.00 dB' }));
  await engine.call('review.close', { id });
  await expect(albums({})).rejects.toThrow('no longer kept');

  const plain = await engine.call('apply', { selection, dryRun: true });
  expect(JSON.stringify(plain)).not.toMatch(/"(summary|forecast)"/);

  const before = written.map((path) => statSync(path));
  await engine.call('apply', { selection });
  const replaced = before.filter(({ ino }, index) => statSync(written[index]).ino !== ino);
  expect(replaced.length).toBeGreaterThan(0);
  expect(summary.copies).toEqual({ files: replaced.length, bytes: replaced.reduce((sum, { size }) => sum + size, 0) });

  const effectsOf = async (name, args) =>
    (await engine.call(name, { ...args, dryRun: true, summarise: true })).summary.effects;
  expect(await effectsOf('undo', {})).toMatchObject({ cleared: 2, moved: 1, tidied: 1 });
  expect(await effectsOf('clear', { selection })).toMatchObject({ cleared: 4 });
  const bake = { selection: { paths: written.slice(0, 2) }, bake: 'track' };
  expect(await effectsOf('apply', bake)).toMatchObject({ shifted: 1 });
});

test('exactly 1 dB is not more than 1 dB, and an album gain that is added moves the level from the track gain', () => {
  const gains = (trackGain, albumGain = null) => ({ ...NO_GAIN_TAGS, trackGain, albumGain });
  expect(forecastOf(gains(-8.05), gains(-7.05), 0, 0)).toMatchObject({ effect: 'tidied', moveDb: 1 });
  expect(forecastOf(gains(-7.05), gains(-8.06), 0, 0)).toMatchObject({ effect: 'moved', moveDb: -1.01 });
  expect(forecastOf(gains(2), gains(2, -1), 0, 0)).toMatchObject({ effect: 'moved', moveDb: -3 });
});

test('the summary of 20,000 files is as short as that of a few, and files outside the library go by folder', async () => {
  const findings = Array.from({ length: 20_000 }, (_, index) => {
    const path = join('music', `Album ${Math.floor(index / 10)}`, `Song ${index}.flac`);
    return index % 100 === 0
      ? { path, result: 'failed', reason: `${path} cannot be read at byte ${index}.` }
      : { path, result: 'planned', reason: null, forecast: { effect: 'tagged', moveDb: -6, copiedBytes: 10 } };
  });
  const library = openLibrary(scratch(), () => {});
  const review = await Review.of(findings, library);
  library.sql.close();
  expect(review.summary).toMatchObject({
    effects: { tagged: 19_800, failed: 200 },
    copies: { files: 19_800, bytes: 198_000 },
    hindrances: [{ files: 200 }],
  });
  expect(review.albums({})).toHaveLength(2000);
  expect(review.albums({})[1]).toMatchObject({ albumId: null, title: 'Album 10', effects: { tagged: 9, failed: 1 } });
});
