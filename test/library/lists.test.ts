import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { Connection } from '../../src-main/library/store/connection.ts';
import { TRACK_ORDER_SQL } from '../../src-main/library/store/lists.ts';
import { track } from '../support/albums.ts';
import { testEngine } from '../support/engine.ts';
import { copyInto, RICH, scratch } from '../support/files.ts';
import { ffmpeg } from '../support/programs.ts';

const music = scratch();

beforeAll(() => {
  const tags = (title, track, album, artist, more = {}) => ({ title, track, album, artist, ...more });
  track(music, 'z/1.flac', { db: -10, tags: tags('Jóga', 2, 'Homogénic', 'Björk') });
  track(music, 'z/2.flac', { db: -30, tags: tags('100% _Hunter_', 1, 'Homogénic', 'Björk') });
  track(music, 'y/3.flac', {
    db: -20,
    tags: tags('Part 10', 1, 'Abbey', 'The Ærials', { REPLAYGAIN_TRACK_GAIN: '-9 dB' }),
  });
  track(music, 'y/4.flac', { db: -24, tags: tags('Part 9', 2, 'Abbey', 'The Ærials') });
  writeFileSync(join(music, 'broken.flac'), '');
  ffmpeg('-f', 'lavfi', '-i', 'color=red:s=1000x500', '-frames:v', '1', join(music, 'y', 'Folder.png'));
});

async function scanned() {
  const engine = await testEngine();
  await engine.scan(music);
  const titles = (list) => async (query) => (await engine.call(list, query)).rows.map((row) => row.title);
  return { engine, tracks: titles('tracks.list'), albums: titles('albums.list') };
}

test('search ignores case and accents, needs every word, and takes signs literally', async () => {
  const { tracks, albums } = await scanned();
  expect(await tracks({ search: 'JOGA bjork' })).toEqual(['Jóga']);
  expect(await tracks({ search: 'aerials 9' })).toEqual(['Part 9']);
  expect(await tracks({ search: '%' })).toEqual(['100% _Hunter_']);
  expect(await tracks({ search: "'; DROP TABLE tracks; --" })).toEqual([]);
  expect(await albums({ search: 'hunter' })).toEqual(['Homogénic']);
});

test('search finds tracks on both sides of the ids at which it pauses', async () => {
  const dataDir = scratch();
  const sql = new Connection(join(dataDir, 'library.sqlite'));
  sql.run("INSERT INTO sqlite_sequence VALUES ('tracks', 19997)");
  sql.close();
  const engine = await testEngine({ dataDir });
  await engine.scan(music);
  const found = await Promise.all(['bjork', 'abbey', 'broken'].map((search) => engine.call('tracks.ids', { search })));
  expect(found.flat().sort()).toEqual([19998, 19999, 20000, 20001, 20002]);
});

test('lists are sorted as on a shelf, and paged', async () => {
  const { engine, tracks, albums } = await scanned();
  const filter = 'toLevel';
  expect(await tracks({ filter })).toEqual(['Part 10', 'Part 9', '100% _Hunter_', 'Jóga']);
  expect(await tracks({ filter, sort: 'title' })).toEqual(['100% _Hunter_', 'Jóga', 'Part 9', 'Part 10']);
  expect(await tracks({ filter, sort: 'gain' })).toEqual(['Jóga', 'Part 10', 'Part 9', '100% _Hunter_']);
  expect(await tracks({ sort: 'peak', descending: true, offset: 1, limit: 2 })).toEqual(['Part 10', 'Part 9']);
  expect(await albums({ filter })).toEqual(['Abbey', 'Homogénic']);
  expect(await albums({ filter, sort: 'loudness', descending: true })).toEqual(['Homogénic', 'Abbey']);
  expect(await engine.call('tracks.ids', { offset: 2 })).toHaveLength(3);
});

test('counts and the spread follow a change of settings, with no scan', async () => {
  const { engine, tracks } = await scanned();
  const countAt = (spread, series, lufs) => spread[series][lufs - spread.firstLufs];
  const before = await engine.call('overview', {});
  expect(before.tracks).toEqual({
    all: 5,
    toLevel: 4,
    untagged: 3,
    needsUpdate: 1,
    upToDate: 0,
    clips: 0,
    conflicting: 0,
    damaged: 1,
    unfinished: 0,
    incomplete: 0,
    measuring: 0,
  });
  expect([countAt(before.spread, 'recorded', -30), countAt(before.spread, 'withTrackGain', -18)]).toEqual([1, 4]);

  await engine.call('settings.set', { target: -5, clip: 'off' });
  const [loudest] = (await engine.call('tracks.list', { search: 'joga' })).rows;
  await engine.call('tracks.setOffset', { id: loudest.id, offsetDb: 7 });
  expect((await engine.call('tracks.get', { id: loudest.id })).gain).toMatchObject({
    gainDb: expect.closeTo(12, 1),
    clipsByDb: expect.closeTo(2, 1),
  });
  expect(await tracks({ filter: 'clips' })).toEqual(['Jóga']);
  expect(countAt((await engine.call('overview', {})).spread, 'withTrackGain', -5)).toBe(3);

  await engine.call('settings.set', { albumBy: 'none' });
  expect((await engine.call('albums.list', {})).rows.map((album) => album.gain)).toEqual([null, null, null]);
});

test('a cover comes from the tags or the folder, as a small JPEG', async () => {
  const { engine } = await scanned();
  const tagged = scratch();
  copyInto(tagged, join(RICH, 'wma.wma'));
  await engine.scan(tagged);
  const coverOf = async (search) => engine.cover((await engine.call('albums.ids', { search }))[0]);
  const path = join(scratch(), 'cover.jpg');
  writeFileSync(path, (await coverOf('abbey')).jpeg);
  expect(ffmpeg('-i', path, '-pix_fmt', 'gray', '-f', 'rawvideo', '-').length).toBe(480 * 240);
  expect([...(await coverOf('日本語')).jpeg.subarray(0, 2)]).toEqual([0xff, 0xd8]);
  expect(await coverOf('bjork')).toBeNull();
});

test('wrong arguments and unknown commands are refused', async () => {
  const engine = await testEngine();
  for (const [name, args] of [
    ['settings.set', { target: 0 }],
    ['tracks.list', { sort: 'id; --' }],
    ['constructor', {}],
  ]) {
    expect(await engine.invoke(name, args)).toMatchObject({ ok: false, problem: { kind: 'usage' } });
  }
});

test.each(Object.entries(TRACK_ORDER_SQL))('sorting tracks by %s reads one index and sorts nothing', (_, sql) => {
  const { database } = new Connection(join(scratch(), 'library.sqlite'));
  const plan = database.prepare(`EXPLAIN QUERY PLAN ${sql}`).all();
  database.close();
  expect(plan.map((step) => step.detail)).toEqual([expect.stringContaining('COVERING INDEX')]);
});
