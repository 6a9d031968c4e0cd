import {
  copyFileSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { entryOf, pooled, track } from '../support/albums.ts';
import { testEngine } from '../support/engine.ts';
import { scratch } from '../support/files.ts';
import { makeTone } from '../support/programs.ts';

const isLinux = process.platform === 'linux';
const A = { album: 'A', album_artist: 'P' };
const latin1 = (...parts) => Buffer.from(join(...parts), 'latin1');
const warningsOf = ({ albums }) => Object.fromEntries(albums.map(({ title, warnings }) => [title, warnings]));
const albumGainIn = (path) => parseFloat(/ALBUM_GAIN=(\S+)/.exec(readFileSync(path, 'latin1'))?.[1]);

test('an album that loses a track keeps its album gain, gives it to a new track, and is put right when whole', async () => {
  const music = scratch();
  const quiet = track(music, '1.flac', { db: -26, tags: A });
  const loud = track(music, '2.flac', { db: -14, tags: A });
  const engine = await testEngine();
  const apply = () => engine.call('apply', { selection: { paths: [music] } });
  await apply();
  const [whole, bytes] = [albumGainIn(quiet), readFileSync(loud)];
  expect(whole).toBeCloseTo(-18 - pooled(-26, -14), 1);

  writeFileSync(loud, '');
  const added = track(music, '3.flac', { db: -20, tags: A });
  await apply();
  expect([albumGainIn(quiet), albumGainIn(added)]).toEqual([whole, whole]);
  expect((await engine.call('albums.list', {})).rows).toMatchObject([
    { warnings: ['incomplete'], missing: [loud], keptGainDb: whole },
  ]);
  expect((await engine.call('overview', {})).tracks.toLevel).toBe(0);

  writeFileSync(loud, bytes);
  await apply();
  expect(albumGainIn(quiet)).toBeCloseTo(-18 - pooled(-26, -14, -20), 1);
});

test('in a folder of downloads, a bad file marks only the album that it is likely to belong to', async () => {
  const music = scratch();
  const put = (name, album) => makeTone(join(music, name), { seconds: 0.5, tags: { album } });
  put('Band - Named - 01.flac', 'Named');
  put('01 One.flac', 'Numbered');
  put('03 Three.flac', 'Numbered');
  put('song.flac', 'Known');
  put('other.flac', 'Innocent');
  const known = put('tune.flac', 'Known');
  writeFileSync(join(music, 'junk.mp3'), '<html>');
  const engine = await testEngine();
  expect(warningsOf(await engine.scan(music))).toEqual({ Named: [], Numbered: [], Known: [], Innocent: [] });

  for (const path of [known, join(music, 'Band - Named - 02.flac'), join(music, '02 Two.flac')])
    writeFileSync(path, '');
  const incomplete = ['incomplete'];
  expect(warningsOf(await engine.scan(music))).toEqual({
    Named: incomplete,
    Numbered: incomplete,
    Known: incomplete,
    Innocent: [],
  });
});

test.skipIf(!isLinux)(
  'a track whose name is not UTF-8 is missed by its own album, and the remedy is named',
  async () => {
    const music = scratch();
    const [mate] = ['A', 'B', 'C'].map((album) =>
      makeTone(join(music, `${album}.flac`), { seconds: 0.5, tags: { album } }),
    );
    copyFileSync(mate, latin1(music, 'caf\xe9.flac'));
    const engine = await testEngine();
    const bad = join(music, 'caf\ufffd.flac');
    expect((await engine.scan(mate)).albums).toMatchObject([{ warnings: ['incomplete'], missing: [bad] }]);
    const report = await engine.scan(music);
    expect(warningsOf(report)).toEqual({ A: ['incomplete'], B: [], C: [] });
    expect(entryOf(report, bad).error).toMatch(/not valid UTF-8.*convmv/);

    renameSync(latin1(music, 'caf\xe9.flac'), join(music, 'café.flac'));
    expect(warningsOf(await engine.scan(music))).toEqual({ A: [], B: [], C: [] });
  },
);

test.skipIf(!isLinux).each([
  ['CD1', 'CD2 \xe9t\xe9', {}, ['incomplete']],
  ['Dawn', 'Cr\xe9puscule', { disc: '1/2' }, ['incomplete']],
  ['CD1', 'Livret num\xe9ris\xe9', { disc: '1/1' }, []],
])('beside %s, the unreadable folder %s counts only if it may be a disc', async (first, second, tags, warnings) => {
  const music = join(scratch(), 'album');
  const named = track(music, `${first}/1.flac`, { tags: { ...A, ...tags } });
  mkdirSync(latin1(music, second));
  const engine = await testEngine();
  expect((await engine.scan(named)).albums[0].warnings).toEqual(warnings);
  expect((await engine.scan(music)).albums[0].warnings).toEqual(warnings);
  expect((await engine.call('albums.list', {})).rows[0].warnings).toEqual(warnings);
  rmSync(latin1(music, second), { recursive: true });
  await engine.scan(music);
  expect((await engine.call('albums.list', {})).rows[0].warnings).toEqual([]);
});

test('a download that is cut short is unfinished, and its album incomplete, until it is 30 days old', async () => {
  const music = scratch();
  track(music, '1.mp3', { tags: A });
  const cut = track(music, '2.mp3', { seconds: 4, tags: A });
  truncateSync(cut, readFileSync(cut).length >> 1);
  const engine = await testEngine();
  const fresh = await engine.scan(music);
  expect(entryOf(fresh, cut)).toMatchObject({ warnings: ['damaged', 'unfinished'], loudness: expect.any(Number) });
  expect(fresh.albums[0].warnings).toEqual(['incomplete']);
  expect((await engine.call('overview', {})).tracks).toMatchObject({ unfinished: 1, toLevel: 1 });

  const longAgo = Date.now() / 1000 - 31 * 86400;
  utimesSync(cut, longAgo, longAgo);
  const old = await engine.scan(music);
  expect([entryOf(old, cut).warnings, old.albums[0].warnings]).toEqual([['damaged'], []]);
});

test.each([
  ['a deleted edition does not count', '1.flac', []],
  ['a drive with the rest of the album is missed', '2.flac', ['incomplete']],
])('with albums by tags, %s', async (_, name, warnings) => {
  const [music, other] = [scratch(), join(scratch(), 'other')];
  track(music, '1.flac', { db: -26, tags: A });
  track(other, name, { db: -10, tags: A });
  const engine = await testEngine();
  await engine.call('settings.set', { albumBy: 'tags' });
  await engine.scan([music, other]);
  expect((await engine.call('albums.list', {})).total).toBe(1);

  renameSync(other, `${other}.away`);
  const album = { warnings, loudness: expect.closeTo(-26, 1) };
  expect((await engine.scan(music)).albums).toMatchObject([album]);
  expect((await engine.call('albums.list', {})).rows.filter(({ offline }) => !offline)).toMatchObject([album]);

  renameSync(`${other}.away`, other);
  await engine.scan(music);
  expect((await engine.call('albums.list', {})).rows).toMatchObject([{ warnings: [], trackCount: 2 }]);
});
