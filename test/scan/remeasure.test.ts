import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { entryOf, pooled, track } from '../support/albums.ts';
import { cli, testEngine } from '../support/engine.ts';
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
