import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { testEngine } from '../support/engine.ts';
import { RICH, ROOT, scratch, sha256 } from '../support/files.ts';

// Never make this fixture again: it is what a release stored. Seven files in /music/album were merged into one album
// with an offset of -1 dB and levelled; then two were baked and one was cleared. `music` holds them as they were left.
const FIXTURE = join(ROOT, 'test', 'fixtures', 'format-2');
const originalOf = (name) => (name === 'tone.aac' ? join(ROOT, 'test', 'fixtures', 'he-aac', name) : join(RICH, name));

async function openFixture(sql = '') {
  const [dataDir, music] = [scratch(), scratch()];
  writeFileSync(join(dataDir, 'library.sqlite'), gunzipSync(readFileSync(join(FIXTURE, 'library.sqlite.gz'))));
  new Sqlite(join(dataDir, 'library.sqlite')).exec(sql).close();
  cpSync(join(FIXTURE, 'music'), music, { recursive: true });
  return { engine: await testEngine({ dataDir }), music };
}

test('a library of format 2 opens with its settings, choices and history', async () => {
  const { engine } = await openFixture();
  expect(await engine.call('notices.list', {})).toEqual([]);
  expect(await engine.call('settings.get', {})).toMatchObject({ target: -16, opus: 'both', exclude: ['Podcasts'] });
  expect(await engine.call('view.get', { key: 'example' })).toEqual({ sort: 'year' });
  expect(await engine.call('folders.list', {})).toMatchObject([{ path: '/music', trackCount: 7 }]);
  expect((await engine.call('albums.list', {})).rows).toMatchObject([{ trackCount: 7, manual: true, offsetDb: -1 }]);
  expect((await engine.call('history.list', {})).rows).toMatchObject([
    { kind: 'clear', files: 1 },
    { kind: 'bake', files: 2 },
    { kind: 'apply', files: 7 },
  ]);
});

test('its measurements still belong to the audio, and can be pooled anew with no decoder', async () => {
  const { engine, music } = await openFixture();
  const report = await engine.scan(music, { albumBy: 'folder', ffmpeg: join(music, 'no such decoder') });
  expect(report.tracks.map((track) => track.cached)).toEqual(Array(7).fill(true));
  const levels = report.tracks.map((track) => track.loudness);
  expect(report.albums[0].loudness).toBeGreaterThan(Math.min(...levels));
  expect(report.albums[0].loudness).toBeLessThan(Math.max(...levels));
});

test('its history gives every file its original bytes', async () => {
  const { engine, music } = await openFixture();
  for (const batch of [3, 2, 1]) await engine.call('undo', { batch, selection: { paths: [music] } });
  const names = readdirSync(music);
  expect(names.map((name) => sha256(join(music, name)))).toEqual(names.map((name) => sha256(originalOf(name))));
});

test('it is regrouped when it is opened, without a look at any file', async () => {
  const { engine } = await openFixture(`
    DELETE FROM choices;
    UPDATE tracks SET home = '/music/T CD' || (id % 2 + 1), album_title = 'T', title_key = 't', album_artist = 'P';
    UPDATE tracks SET path = home || '/' || id || '.flac';`);
  expect((await engine.call('albums.list', {})).rows).toMatchObject([
    { title: 'T', trackCount: 7, manual: false, loudness: expect.any(Number) },
  ]);
});
