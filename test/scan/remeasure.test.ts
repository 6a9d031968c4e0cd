import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { entryOf, pooled, track } from '../support/albums.ts';
import { cli, testEngine } from '../support/engine.ts';
import { ffmpeg } from '../support/programs.ts';
import { scratch } from '../support/files.ts';

function inLibrary(dataDir, sql) {
  const database = new Sqlite(join(dataDir, 'library.sqlite'));
  try {
    const statement = database.prepare(sql);
    return statement.reader ? statement.all() : statement.run();
  } finally {
    database.close();
  }
}

test('a measurement says what made it, and --remeasure replaces that of the named files alone', async () => {
  const music = scratch();
  const [flac, wav] = [track(music, 'a.flac', { db: -20 }), track(music, 'b.wav', { db: -26 })];
  const engine = await testEngine();
  const { dataDir } = engine;
  await engine.scan(music);
  expect(inLibrary(dataDir, 'SELECT analyzer_version, decoder FROM measurements ORDER BY decoder')).toEqual([
    { analyzer_version: 2, decoder: expect.stringMatching(/^Lavf\d+/) },
    { analyzer_version: 2, decoder: 'built-in' },
  ]);

  inLibrary(dataDir, 'UPDATE measurements SET loudness_dual = loudness_dual - 12');
  inLibrary(dataDir, 'UPDATE albums SET loudness_dual = loudness_dual - 12');
  expect((await engine.call('albums.list', {})).rows[0].loudness).toBeCloseTo(pooled(-32, -38), 1);
  const again = (await cli(['scan', '--remeasure', '--json', flac], { dataDir })).json();
  expect(again.tracks).toMatchObject([{ cached: false, loudness: expect.closeTo(-20, 1) }]);
  expect((await engine.call('albums.list', {})).rows[0].loudness).toBeCloseTo(pooled(-20, -26), 1);
  expect(entryOf(await engine.scan(music), wav).loudness).toBeCloseTo(-38, 1);
});

function twoStreams(folder, name, [first, second], defaultIndex) {
  const path = join(folder, name);
  const flags = [0, 1].flatMap((index) => [`-disposition:a:${index}`, index === defaultIndex ? 'default' : '0']);
  ffmpeg('-i', first, '-i', second, '-map', '0', '-map', '1', '-c', 'copy', ...flags, path);
  return path;
}

test('two files that differ only in their default stream each get the figures of their own', async () => {
  const [music, sources] = [scratch(), scratch()];
  const streams = [track(sources, 'a.flac', { db: -10 }), track(sources, 'b.flac', { db: -30 })];
  const paths = [0, 1].map((index) => twoStreams(music, `${index}.mka`, streams, index));
  const report = await (await testEngine()).scan(music);
  expect(paths.map((path) => entryOf(report, path))).toMatchObject(
    [-10, -30].map((lufs) => ({ loudness: expect.closeTo(lufs, 1), warnings: ['streams'] })),
  );
});

test("of an earlier analyzer's measurements, only those that may be wrong are made again", async () => {
  const [music, sources] = [scratch(), scratch()];
  const plain = track(music, 'plain.flac');
  const odd = twoStreams(music, 'odd.mka', [track(sources, 'a.flac'), track(sources, 'b.flac')], 0);
  const engine = await testEngine();
  await engine.scan(music);
  inLibrary(engine.dataDir, 'UPDATE measurements SET analyzer_version = 1, streams = 1');
  inLibrary(engine.dataDir, 'UPDATE tracks SET is_outdated = 1');
  const report = await engine.scan(music);
  expect([entryOf(report, plain), entryOf(report, odd)]).toMatchObject([
    { cached: true },
    { cached: false, warnings: ['streams'] },
  ]);
});
