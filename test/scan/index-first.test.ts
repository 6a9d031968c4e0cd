import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { pooled, track } from '../support/albums.ts';
import { idle, testEngine } from '../support/engine.ts';
import { scratch } from '../support/files.ts';
import { gatedDecoder } from '../support/gated-decoder.ts';

const HELD = { REPLAYGAIN_TRACK_GAIN: '-1.00 dB', REPLAYGAIN_ALBUM_GAIN: '-2.50 dB' };

/** Three albums of two tracks, which a scan takes in the order A, B, C. They are too long to be decoded together. */
const albumsMade = scratch();
for (const [index, album] of ['A', 'B', 'C'].entries()) {
  const options = { seconds: 58 - 6 * index, tags: { album, ...(album === 'C' && HELD) } };
  track(albumsMade, `${album}/${album}1.flac`, { ...options, db: -0.5 });
  track(albumsMade, `${album}/${album}2.flac`, { ...options, db: -40 });
}

/** The first file is in the decoder's hands. */
async function duringFirstScan() {
  const music = scratch();
  cpSync(albumsMade, music, { recursive: true });
  const decoder = gatedDecoder();
  const engine = await testEngine();
  await engine.call('settings.set', { ffmpeg: decoder.path, jobs: 1, clip: 'off' });
  await engine.call('folders.add', { path: music });
  await expect.poll(decoder.started).toEqual(['A1']);
  const albums = async () => (await engine.call('albums.list', { sort: 'title' })).rows;
  return { music, decoder, engine, albums };
}

describe.skipIf(process.platform === 'win32')('during a first scan', () => {
  test('every album is listed with the gain that it holds, and has no figures until it is whole', async () => {
    const { decoder, engine, albums } = await duringFirstScan();
    const unmeasured = { trackCount: 2, gain: null, loudness: null, warnings: [], missing: [] };
    expect(await albums()).toMatchObject([
      { ...unmeasured, title: 'A', measuring: 2, keptGainDb: null },
      { ...unmeasured, title: 'B', measuring: 2 },
      { ...unmeasured, title: 'C', measuring: 2, keptGainDb: -2.5 },
    ]);
    expect((await engine.call('overview', {})).tracks).toMatchObject({ all: 6, measuring: 6, toLevel: 6, damaged: 0 });

    decoder.allow('A1');
    await expect.poll(async () => (await albums())[0]).toMatchObject({ ...unmeasured, measuring: 1 });
    const [first] = (await engine.call('tracks.list', {})).rows;
    expect(first).toMatchObject({ measuring: false, gain: { gainDb: expect.closeTo(-17.5, 1) }, albumGain: null });
    expect(await engine.call('report', { selection: { query: {} } })).toMatchObject({
      tracks: [{ albumId: null }],
      albums: [],
    });

    decoder.allow('.flac');
    await idle(engine);
    expect((await albums()).map(({ measuring, loudness }) => [measuring, loudness])).toEqual(
      Array(3).fill([0, expect.closeTo(-0.5, 1)]),
    );
    expect(decoder.started()).toHaveLength(6);
  });

  test('the album that is opened is measured next, and nothing is measured twice', async () => {
    const { decoder, engine, albums } = await duringFirstScan();
    await engine.call('albums.get', { id: (await albums())[2].id });
    await expect.poll(decoder.started).toEqual(['A1', 'C1']);
    decoder.allow('.flac');
    await idle(engine);
    expect([decoder.started().slice(0, 3), decoder.started().length]).toEqual([['A1', 'C1', 'C2'], 6]);
  });

  test('a track that is played is measured at once', async () => {
    const { decoder, engine } = await duringFirstScan();
    const { id } = (await engine.call('tracks.list', { search: 'B2' })).rows[0];
    decoder.allow('B2');
    expect((await engine.call('tracks.measured', { id })).audio.loudness).toBeCloseTo(-40, 1);
  });

  test('a second folder is listed without waiting, and Level takes all that was only listed', async () => {
    const { decoder, engine, albums } = await duringFirstScan();
    const more = scratch();
    track(more, 'D1.flac', { db: -20, tags: { album: 'D' } });
    track(more, 'D2.flac', { db: -26, tags: { album: 'D' } });
    await engine.call('folders.add', { path: more });
    const levelling = engine.call('apply', { selection: { query: { filter: 'toLevel' } } });
    await expect.poll(async () => (await albums()).length).toBe(4);
    decoder.allow('.flac');
    expect((await levelling).counts).toMatchObject({ written: 8, failed: 0, skipped: 0 });
    await idle(engine);
    expect(decoder.started()).toHaveLength(8);
    expect((await engine.scan(join(more, 'D1.flac'))).tracks[0].tagged.albumGain).toBeCloseTo(
      -18 - pooled(-20, -26),
      1,
    );
  });

  test('Level writes each album as it becomes whole, in one batch, and lets one album overtake it', async () => {
    const { music, decoder, engine, albums } = await duringFirstScan();
    const history = async () => (await engine.call('history.list', {})).rows.map(({ files }) => files);
    const levelling = engine.call('apply', { selection: { query: { filter: 'toLevel' } } });
    await expect.poll(() => engine.call('activities.list', {})).toMatchObject([{}, { phase: 'measuring' }]);
    decoder.allow('A1', 'A2');
    await expect.poll(history).toEqual([2]);
    await expect.poll(async () => (await albums())[0].filters).toContain('upToDate');

    decoder.allow('C1', 'C2');
    expect((await engine.call('apply', { selection: { paths: [join(music, 'C')] } })).counts.written).toBe(2);
    decoder.allow('.flac');
    expect(await levelling).toMatchObject({ batch: 1, counts: { written: 4, unchanged: 2, skipped: 0 } });
    expect(await history()).toEqual([2, 4]);
  });

  test('a Level that is stopped says what it wrote and what it did not reach', async () => {
    const { decoder, engine } = await duringFirstScan();
    const stop = new AbortController();
    const levelling = engine.call('apply', { selection: { query: {} } }, stop.signal);
    await expect.poll(() => engine.call('activities.list', {})).toMatchObject([{}, { phase: 'measuring' }]);
    decoder.allow('A1', 'A2');
    await expect.poll(decoder.started).toContain('B1');
    await expect.poll(async () => (await engine.call('history.list', {})).rows).toMatchObject([{ files: 2 }]);
    stop.abort();
    expect(await levelling).toMatchObject({ batch: 1, cancelled: true, counts: { written: 2, skipped: 4 } });
  });

  test('a scan that is stopped leaves the albums listed, and the next one measures them', async () => {
    const { music, decoder, engine, albums } = await duringFirstScan();
    await engine.call('activities.cancel', { id: (await engine.call('activities.list', {}))[0].id });
    await idle(engine);
    expect((await albums()).map(({ measuring }) => measuring)).toEqual([2, 2, 2]);
    decoder.allow('.flac');
    const report = await engine.scan(join(music, 'B', 'B2.flac'));
    expect(report.albums).toMatchObject([{ warnings: [], loudness: expect.closeTo(-0.5, 1) }]);
    expect((await albums()).map(({ measuring }) => measuring)).toEqual([2, 0, 2]);
  });
});
