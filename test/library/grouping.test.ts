import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isDiscFolder } from '../../src-main/library/disc-names.ts';
import { albumsOf, entryOf, pooled, track } from '../support/albums.ts';
import { testEngine } from '../support/engine.ts';
import { scratch } from '../support/files.ts';

test('disc folders are told from names that merely start alike', () => {
  const discs = ['CD1', 'cd 02', 'Disc 2 - Live', 'disk_3', 'Disc One', '(CD 1)'];
  expect(discs.filter(isDiscFolder)).toEqual(discs);
  expect(['Disco', 'CD Singles', 'CD 1999', 'Discography', 'Disc 2nd hand'].filter(isDiscFolder)).toEqual([]);
});

test('each way of grouping makes the albums that it promises, without decoding again', async () => {
  const music = scratch();
  track(music, 'Box/Disc 1/a.flac', { tags: { album: 'Box', album_artist: 'X' } });
  track(music, 'Box/CD2/b.flac', { tags: { album: 'Box', album_artist: 'X' } });
  track(music, 'Hits 1/c.flac', { tags: { album: 'Greatest Hits', album_artist: 'Y' } });
  track(music, 'Hits 2/d.flac', { tags: { album: 'Greatest Hits', album_artist: 'Y' } });
  track(music, 'Mixed/e.flac', { tags: { album: 'Café  Mix', artist: 'One' } });
  track(music, 'Mixed/f.flac', { tags: { album: 'CAFE\u0301 mix ', artist: 'Two' } });
  track(music, 'Mixed/g.flac', { tags: { album: 'Other' } });
  track(music, 'Mixed/h.flac');
  track(music, 'Mixed/i.flac');
  const engine = await testEngine();
  const names = async (settings) => {
    const report = await engine.scan(music, settings);
    expect(report.tracks.every((entry) => entry.cached)).toBe(settings !== undefined);
    return albumsOf(report, music)
      .map((paths) => paths.map((path) => path.at(-6)).join(''))
      .sort();
  };
  expect(await names()).toEqual(['ba', 'c', 'd', 'ef', 'g', 'hi']);
  expect(await names({ perDisc: true })).toEqual(['a', 'b', 'c', 'd', 'ef', 'g', 'hi']);
  expect(await names({ albumBy: 'folder' })).toEqual(['ba', 'c', 'd', 'efghi']);
  expect(await names({ albumBy: 'tags' })).toEqual(['ba', 'cd', 'ef', 'g', 'hi']);
  expect(await names({ albumBy: 'none' })).toEqual([]);
  expect((await engine.call('settings.get', {})).albumBy).toBe('auto');
});

test('an album is pooled from all its audio, or follows its loudest track, and silence leaves it alone', async () => {
  const music = scratch();
  track(music, 'a.flac', { db: -20, seconds: 3, rate: 44100 });
  track(music, 'b.flac', { db: -26, seconds: 3, rate: 96000 });
  const mono = track(music, 'c.flac', { db: -23, seconds: 3, channels: 1 });
  const silent = track(music, 'silent.flac', { db: -400 });
  const short = track(music, 'short.flac', { db: -30, seconds: 0.1 });
  const engine = await testEngine();
  const report = await engine.scan(music);
  expect(report.albums).toHaveLength(1);
  expect(report.albums[0].loudness).toBeCloseTo(pooled(-20, -26, -23), 1);
  expect(report.albums[0].samplePeak).toBeCloseTo(0.1, 3);
  expect(entryOf(report, silent)).toMatchObject({
    loudness: null,
    gain: 0,
    warnings: ['silent'],
    albumId: report.albums[0].id,
  });
  expect(entryOf(report, short)).toMatchObject({
    gain: 0,
    warnings: ['too-short'],
    samplePeak: expect.closeTo(0.0316, 3),
  });
  expect(entryOf(report, mono)).toMatchObject({
    loudness: expect.closeTo(-23, 1),
    maxMomentary: expect.closeTo(-23, 1),
  });

  const strict = await engine.scan(music, { mono: 'single' });
  expect(entryOf(strict, mono).loudness).toBeCloseTo(-26.01, 1);
  expect(strict.albums[0].loudness).toBeCloseTo(pooled(-20, -26, -26.01), 1);
  expect((await engine.scan(music, { albumLevel: 'loudest' })).albums[0].gain).toBeCloseTo(2, 1);
  const classic = await engine.scan(music, { albumLevel: 'loudest', algorithm: 'rg1' });
  expect(classic.albums[0].gain).toBeCloseTo(20 - 14.17, 1);
  expect(entryOf(classic, silent).gain).toBe(0);
});

test('naming one track or disc measures the rest of its album, but no other, and reports only what was named', async () => {
  const music = scratch();
  const named = track(music, 'CD1/a.flac', { db: -20, tags: { album: 'A' } });
  const mate = track(music, 'CD2/b.flac', { db: -26, tags: { album: 'A' } });
  const stranger = track(music, 'CD2/c.flac', { db: -10, tags: { album: 'B' } });
  const engine = await testEngine();
  for (const path of [named, join(music, 'CD1')]) {
    const report = await engine.scan(path);
    expect(report.tracks.map((entry) => entry.path)).toEqual([named]);
    expect(report.albums.map((album) => album.loudness)).toEqual([expect.closeTo(pooled(-20, -26), 1)]);
  }
  const all = await engine.scan(music);
  expect([entryOf(all, mate).cached, entryOf(all, stranger).cached]).toEqual([true, false]);
});

test('a file with no readable title marks each album in its folder incomplete, and no other', async () => {
  const music = scratch();
  track(music, 'x/a.flac', { tags: { album: 'A' } });
  track(music, 'x/b.flac', { tags: { album: 'B' } });
  track(music, 'y/c.flac', { tags: { album: 'C' } });
  writeFileSync(join(music, 'x', 'broken.flac'), '');
  const { albums } = await (await testEngine()).scan(music);
  expect(Object.fromEntries(albums.map((album) => [album.title, album.warnings]))).toEqual({
    A: ['incomplete'],
    B: ['incomplete'],
    C: [],
  });
});

test('a file with no readable title is listed with the only album in its folder', async () => {
  const music = scratch();
  track(music, 'a.flac', { tags: { album: 'A' } });
  writeFileSync(join(music, 'broken.flac'), '');
  const engine = await testEngine();
  await engine.scan(music);
  expect((await engine.call('albums.list', {})).rows).toMatchObject([{ title: 'A', trackCount: 2 }]);
});

test('merges, splits, singles and offsets survive a rescan, a restart and a move', async () => {
  const music = scratch();
  for (const name of ['one/a', 'one/b', 'two/c', 'loose/d', 'loose/e']) track(music, `${name}.flac`);
  let engine = await testEngine();
  await engine.scan(music);
  const [a, b, c, d] = (await engine.call('tracks.list', { sort: 'title' })).rows;
  const { albumId } = await engine.call('albums.group', { selection: { albumIds: [a.albumId, c.albumId] } });
  expect((await engine.call('albums.get', { id: albumId })).tracks).toHaveLength(3);
  await engine.call('albums.group', { selection: { trackIds: [b.id] } });
  await engine.call('albums.setOffset', { id: albumId, offsetDb: -2 });
  await engine.call('tracks.setOffset', { id: a.id, offsetDb: 1.5 });
  await engine.call('albums.setSingles', { id: d.albumId, singles: true });
  await engine.close();

  renameSync(join(music, 'one'), join(music, 'moved'));
  track(music, 'loose/new.flac');
  engine = await testEngine({ dataDir: engine.dataDir });
  const report = await engine.scan(music);
  expect(albumsOf(report, music)).toEqual([['moved/a.flac', 'two/c.flac'], ['moved/b.flac']]);
  const moved = entryOf(report, join(music, 'moved', 'a.flac'));
  expect(moved.gain).toBeCloseTo(6.5, 1);
  expect(report.albums.find((album) => album.id === moved.albumId).gain).toBeCloseTo(3, 1);

  await engine.call('albums.ungroup', { selection: { query: {} } });
  expect(albumsOf(await engine.scan(music), music)).toEqual([['moved/a.flac', 'moved/b.flac'], ['two/c.flac']]);
});
