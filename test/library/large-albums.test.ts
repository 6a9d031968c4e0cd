import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { track } from '../support/albums.ts';
import { testEngine } from '../support/engine.ts';
import { scratch } from '../support/files.ts';

test('albums stay whole in more folders, and with more tracks, than are read at once', async () => {
  const music = scratch();
  const tone = readFileSync(track(scratch(), 'tone.wav', { seconds: 0.01 }));
  const sizes = Array.from({ length: 120 }, (_, album) => (album === 60 ? 1100 : 2));
  for (const [album, size] of sizes.entries()) {
    mkdirSync(join(music, String(100 + album)));
    for (let index = 0; index < size; index++) writeFileSync(join(music, String(100 + album), `${index}.wav`), tone);
  }
  const report = await (await testEngine()).scan(music);
  const albums = [...Map.groupBy(report.tracks, (entry) => entry.albumId).values()];
  expect(albums.map((entries) => entries.length)).toEqual(sizes);
  expect(albums.map((entries) => new Set(entries.map((entry) => dirname(entry.path))).size)).toEqual(
    sizes.map(() => 1),
  );
});
