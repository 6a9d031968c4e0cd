import { rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { openEngine } from '../../src-main/engine/engine.ts';
import { albumsOf, entryOf, pooled, track } from '../support/albums.ts';
import { testEngine } from '../support/engine.ts';
import { scratch } from '../support/files.ts';
import { makeTone } from '../support/programs.ts';

const T = { album: 'T' };
const disc = (number, more = {}) => ({ ...T, disc: number, ...more });

/** Each file's name is the album that it belongs to, and a number. `s` is a single. */
const CASES = {
  'tags number the discs, whatever the folders are called': { 'Dawn/a1': disc(1), 'Dusk/a2': disc(2) },
  'a medium is named as MusicBrainz names it': { 'Digital Media 01/a1': {}, 'Digital Media 02/a2': {} },
  'the names differ only in a disc, and there are no tags': { 'T CD1/a1': {}, 'T CD2/a2': {}, 'U CD1/b1': {} },
  'the number is in the middle of the names': { 'T (Disc 1 of 2) [FLAC]/a1': T, 'T (Disc 2 of 2) [FLAC]/a2': T },
  'sides and Roman numerals': { 'Side A/a1': {}, 'Side B/a2': {}, 'U Disc I/b1': {}, 'U Disc II/b2': {} },
  'a ripper tagged each disc as 1 of 1': { 'T CD1/a1': disc('1/1'), 'T CD2/a2': disc('1/1') },
  'the discs have subtitles': { 'T CD1 - Studio/a1': T, 'T CD2 - Live/a2': T },
  'the album titles carry the disc': { 'x/a1': { album: 'T (Disc 1)' }, 'y/a2': { album: 'T [disc 2]' } },
  'a bonus disc lies within the album': { 'T/a1': disc(1), 'T/Bonus/a2': disc(2) },
  'a bonus disc lies beside a disc folder': { 'T/CD1/a1': disc(1), 'T/Bonus/a2': disc(2) },
  'volumes have one title': { 'Vol. 1/a1': T, 'Vol. 2/a2': T },
  'volumes have titles of their own': {
    'Vol. 1/a1': disc(1, { album: 'T Vol. 1' }),
    'Vol. 2/b1': disc(2, { album: 'T Vol. 2' }),
  },
  'volumes have no titles': { 'Hits Vol. 1/a1': {}, 'Hits Vol. 2/b1': {} },
  'the discs of a box have titles of their own': { 'CD1/a1': disc(1), 'CD2/b1': disc(2, { album: 'U' }) },
  'two editions have one disc each': { 'T (1994)/a1': disc(1), 'T (2011)/b1': disc(1), 'T (copy)/c1': T },
  'editions are named by their bit rates': {
    'T [CD 320]/a1': T,
    'T [CD 192]/b1': T,
    'T Vinyl 24 bit/c1': T,
    'T Vinyl 16 bit/d1': T,
  },
  'two editions have two discs each': {
    'T 1994 CD1/a1': disc(1),
    'T 1994 CD2/a2': disc(2),
    'T 2011 CD1/b1': disc(1),
    'T 2011 CD2/b2': disc(2),
  },
  'a deluxe edition lies beside the plain one': {
    'T/a1': disc(1),
    'T Deluxe Main/b1': disc(1),
    'T Deluxe Extra/b2': disc(2),
  },
  'a whole album lies beside the second disc of another edition': { 'x/a1': disc('1/1'), 'y/b1': disc('2/2') },
  'discs have different release ids': {
    'x/a1': disc(1, { MUSICBRAINZ_ALBUMID: 1 }),
    'y/b1': disc(2, { MUSICBRAINZ_ALBUMID: 2 }),
  },
  'discs have different album artists': {
    'x/a1': disc(1, { album_artist: 'P' }),
    'y/b1': disc(2, { album_artist: 'Q' }),
  },
  'discs are no neighbours': { 'p/x/a1': disc(1), 'q/y/b1': disc(2) },
  'one folder has two album artists': {
    a1: { ...T, album_artist: 'P' },
    a2: { ...T, artist: 'p' },
    b1: { ...T, album_artist: 'Q' },
  },
  'one folder has two release ids': { a1: { ...T, MUSICBRAINZ_ALBUMID: 1 }, b1: { ...T, MUSICBRAINZ_ALBUMID: 2 } },
  'only some tracks have an album artist or a release id': {
    a1: { ...T, album_artist: 'P', MUSICBRAINZ_ALBUMID: 1 },
    a2: { ...T, artist: 'Q' },
  },
  'untitled files are by different artists': { s1: { artist: 'P' }, s2: { artist: 'Q' }, s3: {}, a1: T },
  'untitled files are by one artist and guests': { a1: { artist: 'P' }, a2: { artist: 'P feat. Q' }, a3: {} },
  'untitled files have one album artist': {
    a1: { artist: 'P', album_artist: 'V' },
    a2: { artist: 'Q', album_artist: 'V' },
  },
};

describe('an album is what its owner would name', () => {
  const music = scratch();
  const pathOf = (index, name) => join(music, `case ${index}`, 'in', `${name}.flac`);
  let report, listed;

  beforeAll(async () => {
    for (const [index, files] of Object.values(CASES).entries()) {
      for (const [name, tags] of Object.entries(files)) makeTone(pathOf(index, name), { seconds: 0.5, tags });
    }
    const engine = await openEngine({ dataDir: scratch(), keepUp: false });
    report = await engine.call('scan', { selection: { paths: [music] } });
    listed = await engine.call('report', { selection: { query: {} } });
    await engine.close();
  });

  test.each(Object.keys(CASES).map((name, index) => [name, index]))('where %s', (name, index) => {
    const names = Object.keys(CASES[name]);
    const wanted = Map.groupBy(names, (file) => file.at(-2));
    const found = Map.groupBy(names, (file) => entryOf(report, pathOf(index, file)).albumId);
    expect([...found.values()]).toEqual([...wanted.values()]);
    expect(found.get(null)).toEqual(wanted.get('s'));
  });

  test('and the lists hold the same albums', () => {
    expect(albumsOf(listed, music)).toEqual(albumsOf(report, music));
  });
});

test.each([
  ['T CD1', 'T CD2', {}, {}],
  ['Dawn', 'Dusk', disc(1), disc(2)],
  ['T', 'T/Bonus', disc(1), disc(2)],
])('naming a track of %s finds the disc %s, which was never scanned', async (first, second, ...tags) => {
  const music = join(scratch(), 'music');
  const named = track(music, `${first}/a.flac`, { db: -20, tags: tags[0] });
  track(music, `${second}/b.flac`, { db: -26, tags: tags[1] });
  const stranger = track(music, 'Other/c.flac', { tags: disc(2, { album: 'U' }) });
  const engine = await testEngine();
  const report = await engine.scan(named);
  expect(report.tracks.map(({ path }) => path)).toEqual([named]);
  expect(report.albums[0].loudness).toBeCloseTo(pooled(-20, -26), 1);
  expect((await engine.scan(named, { perDisc: true })).albums[0].loudness).toBeCloseTo(-20, 1);
  expect((await engine.scan(stranger)).tracks[0].cached).toBe(false);
});

test('the lists follow as a disc arrives beside another, and as it goes', async () => {
  const music = scratch();
  const engine = await testEngine();
  const sizes = async () => (await engine.call('albums.list', {})).rows.map((album) => album.trackCount);
  track(music, 'Dusk/b.flac', { tags: disc(2) });
  await engine.scan(music);
  expect(await sizes()).toEqual([1]);
  const first = track(music, 'Dawn/a.flac', { tags: disc(1) });
  await engine.scan(dirname(first));
  expect(await sizes()).toEqual([2]);
  rmSync(first);
  await engine.scan(music);
  expect(await sizes()).toEqual([1]);
});

test('one new download among singles rewrites one file, and the user can still make them an album', async () => {
  const music = scratch();
  for (const artist of ['P', 'Q']) track(music, `${artist}.flac`, { tags: { artist } });
  const engine = await testEngine();
  const apply = async () => (await engine.call('apply', { selection: { paths: [music] } })).counts;
  await apply();
  track(music, 'R.flac', { db: -10, tags: { artist: 'R' } });
  expect(await apply()).toMatchObject({ written: 1, unchanged: 2 });
  const [{ id }] = (await engine.call('albums.list', {})).rows;
  await engine.call('albums.setSingles', { id, singles: false });
  expect((await engine.call('albums.list', {})).rows).toMatchObject([{ singles: false, trackCount: 3 }]);
});
