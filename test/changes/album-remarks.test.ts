import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { addTone } from './tones.ts';
import { only, workshop } from './workshop.ts';

const albumGainOf = (path) => readFileSync(path, 'latin1').match(/REPLAYGAIN_ALBUM_GAIN=([-+\d.]+)/)[1];

test('a file whose album has lost a track keeps its album gain, and says which track is missing', async () => {
  const shop = workshop();
  const [quiet, loud] = [addTone(shop, '1.flac', -30), addTone(shop, '2.flac', -8)];
  await shop.apply();
  const whole = albumGainOf(quiet);
  writeFileSync(loud, '');
  const { files, notes } = await shop.apply();
  const remark = expect.stringMatching(/incomplete: 2\.flac .* was kept/);
  expect([files[0], notes, albumGainOf(quiet)]).toMatchObject([
    { result: 'unchanged', reason: remark },
    [remark],
    whole,
  ]);
});

test.each([{}, { bake: 'track' }])(
  'a first gain for an incomplete album is called provisional (%j)',
  async (options) => {
    const shop = workshop();
    const path = addTone(shop, '1.mp3', -8);
    writeFileSync(addTone(shop, '2.mp3', -14), '');
    expect(only(await shop.apply(path, options))).toMatchObject({
      result: 'written',
      reason: expect.stringMatching(/incomplete: 2\.mp3 .* provisional/),
    });
  },
);

test('applying to a new track names the tagged mates that it leaves out of date', async () => {
  const shop = workshop();
  expect(only(await shop.apply(addTone(shop, '1.flac', -14))).reason).toBe(null);
  const path = addTone(shop, '2.flac', -8);
  addTone(shop, '3.flac', -14);
  for (const result of ['written', 'unchanged']) {
    expect(only(await shop.apply(path))).toMatchObject({
      result,
      reason: expect.stringMatching(/out of date: 1\.flac\./),
    });
  }
  expect((await shop.apply()).files.map(({ reason }) => reason)).toEqual([null, null, null]);
  expect(only(await shop.apply(path)).reason).toBe(null);
});

test('baking one track says that the album gain of its mates is out of date', async () => {
  const shop = workshop();
  const [path] = [addTone(shop, '1.mp3', -8), addTone(shop, '2.mp3', -14)];
  await shop.apply();
  expect(only(await shop.apply(path, { bake: 'track' })).reason).toMatch(/out of date: 2\.mp3/);
});
