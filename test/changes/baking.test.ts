import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratch, sha256 } from '../support/files.ts';
import { lacks } from '../support/judges.ts';
import { ffmpeg, makeTone } from '../support/programs.ts';
import { levelDb, python } from '../tags/judges.ts';
import { atTarget, hashesIn, only, resultsOf, workshop } from './workshop.ts';

const STEP_DB = 1.50515;
const OPUS = { args: ['-c:a', 'libopus'] };
const level = (path) => levelDb(readFileSync(path), basename(path));
const samples = (path) => ffmpeg('-i', path, '-f', 'md5', '-').toString();
const tone = (shop, name, db, options) => makeTone(join(shop.folder, name), { db, ...options });
const trackOf = async (shop, path) => (await shop.scan(path)).tracks[0];

test.each([
  ['mp3', {}, STEP_DB / 2],
  ['opus', OPUS, 0.02],
])('a baked .%s file is at the target, and its tags hold what remains', async (extension, options, withinDb) => {
  const shop = workshop();
  const path = tone(shop, `tone.${extension}`, -9, options);
  const [original, before, decodedBefore] = [sha256(path), await trackOf(shop, path), level(path)];
  expect(only(await shop.apply(shop.folder, { bake: 'track', dryRun: true })).reason).toMatch(
    /audio itself changes by -\d/,
  );
  expect(await shop.apply(shop.folder, { bake: 'track' })).toMatchObject({ batch: 1, counts: { written: 1 } });

  const bakedDb = level(path) - decodedBefore;
  const after = await trackOf(shop, path);
  expect(Math.abs(bakedDb - before.gain)).toBeLessThanOrEqual(withinDb);
  expect(after).toMatchObject({ cached: true, loudness: expect.closeTo(before.loudness + bakedDb, 1) });
  expect(after.tagged.trackGain).toBeCloseTo(before.gain - bakedDb, 1);
  if (extension === 'mp3') expect(after.tagged.trackPeak).toBeCloseTo(before.samplePeak * 10 ** (bakedDb / 20), 4);

  for (const again of [{ bake: 'track' }, { bake: 'album' }, {}])
    expect((await shop.apply(shop.folder, again)).batch).toBe(null);
  const baked = samples(path);
  await shop.apply(shop.folder, atTarget(-14));
  await shop.clear();
  expect(samples(path)).toBe(baked);
  for (let i = 0; i < 3; i++) await shop.undo();
  expect(sha256(path)).toBe(original);
  expect(shop.services.library.tracks.byPath(path).stored.bakedDb).toBe(0);
});

test('an album gets one step count, also after its tracks were baked one by one', async () => {
  const shop = workshop();
  const paths = [-8, -14].map((db) => tone(shop, `${db}.mp3`, db));
  const [before, levels] = [hashesIn(shop.folder), paths.map(level)];
  const steps = () => paths.map((path, i) => Math.round((level(path) - levels[i]) / STEP_DB));
  await shop.apply(shop.folder, { bake: 'track' });
  expect([steps(), (await shop.apply(shop.folder, { bake: 'track' })).batch]).toEqual([[-6, -2], null]);
  await shop.apply(shop.folder, { bake: 'album' });
  expect([steps(), (await shop.apply(shop.folder, { bake: 'album' })).batch]).toEqual([[-5, -5], null]);
  expect(await shop.history()).toMatchObject([{ kind: 'bake', files: 2 }, { files: 2 }]);
  await shop.undo();
  await shop.undo();
  expect(hashesIn(shop.folder)).toEqual(before);
});

test('clip protection holds a bake under the ceiling', async () => {
  const shop = workshop();
  // A low tone is quiet for its peak: it would need about 10 dB, and has 4 to give.
  const path = tone(shop, 'low.mp3', -4, { hz: 20 });
  await shop.apply(shop.folder, { bake: 'track', settings: { target: -8 } });
  const { truePeak } = await trackOf(shop, path);
  expect([truePeak <= 1, truePeak > 10 ** (-STEP_DB / 20)]).toEqual([true, true]);
  await shop.apply(shop.folder, { bake: 'track', settings: { target: -8, clip: 'off' } });
  expect((await trackOf(shop, path)).truePeak).toBeGreaterThan(1.2);
});

test('a step that could not be reversed is refused, for the whole album, and the tags are written', async () => {
  const shop = workshop();
  const paths = ['a.mp3', 'b.mp3'].map((name) =>
    tone(shop, name, -9, { args: ['-write_xing', '0', '-id3v2_version', '0'] }),
  );
  const bytes = readFileSync(paths[0]);
  // The first granule's global_gain is bits 41 to 48 of the side information.
  bytes.writeUInt16BE((bytes.readUInt16BE(9) & 0x807f) | (2 << 7), 9);
  writeFileSync(paths[0], bytes);
  const before = paths.map(samples);
  const refused = { result: 'written', reason: expect.stringMatching(/a\.mp3.*could not be reversed/) };
  expect((await shop.apply(shop.folder, { bake: 'album' })).files).toMatchObject([refused, refused]);
  expect(paths.map(samples)).toEqual(before);
  expect((await shop.apply(shop.folder, { bake: 'track' })).files[0].reason).toMatch(
    /^Not baked.*could not be reversed/,
  );
  expect(paths.map((path, i) => samples(path) === before[i])).toEqual([true, false]);
});

test.skipIf(lacks('mp3gain'))('mp3gain -u restores the audio of our bake', async () => {
  const shop = workshop();
  const path = tone(shop, 'tone.mp3', -9);
  const original = samples(path);
  await shop.apply(shop.folder, { bake: 'album' });
  expect(samples(path)).not.toBe(original);
  execFileSync('mp3gain', ['-q', '-u', path]);
  expect(samples(path)).toBe(original);
});

test.skipIf(lacks('mp3gain'))('unbake reverses what mp3gain did, and can be undone', async () => {
  const shop = workshop();
  const [path] = [tone(shop, 'a.mp3', -9), tone(shop, 'b.mp3', -12)];
  const original = samples(path);
  execFileSync('mp3gain', ['-q', '-r', '-c', path]);
  const before = hashesIn(shop.folder);
  expect(samples(path)).not.toBe(original);
  expect(resultsOf(await shop.unbake())).toEqual(['written', 'unchanged']);
  expect([samples(path), (await shop.unbake()).batch]).toEqual([original, null]);
  await shop.undo();
  expect(hashesIn(shop.folder)).toEqual(before);
});

describe.skipIf(lacks('mutagen', 'opusenc'))('an Opus file whose encoder set a header gain', () => {
  /** RFC 7845 §5.1: the output gain lies 16 bytes into the header, in 1/256 dB. */
  function headerGain(path) {
    const bytes = readFileSync(path);
    return bytes.readInt16LE(bytes.indexOf('OpusHead') + 16);
  }

  /** opusenc turns a FLAC file's album gain into the header's, less the 5 dB between the two references. */
  function encoded(shop) {
    const source = makeTone(join(scratch(), 'in.flac'), { db: -2, tags: { REPLAYGAIN_ALBUM_GAIN: '-3.00 dB' } });
    const path = join(shop.folder, 'tone.opus');
    execFileSync('opusenc', ['--quiet', source, path]);
    expect(headerGain(path)).toBe(-8 * 256);
    return path;
  }

  const dropRecord = (path) =>
    python("def judge(path):\n  f = mutagen.File(path); del f['EVENGAIN_BAKE']; f.save()", [[path]]);

  test.each([
    ['with its record', () => {}],
    ['that only the journal knows of', dropRecord],
  ])('gets that gain back after a bake %s', async (_, afterBake) => {
    const shop = workshop();
    const path = encoded(shop);
    expect(only(await shop.unbake()).result).toBe('unchanged');
    for (const targets of [[-18], [-18, -14]]) {
      for (const [i, target] of targets.entries()) {
        await shop.apply(path, { bake: 'track', ...atTarget(target) });
        if (i === 0) afterBake(path);
        expect((await shop.apply(path, { bake: 'track', ...atTarget(target) })).batch).toBe(null);
        expect(headerGain(path) / 256).toBeCloseTo(target + 2, 0);
      }
      expect([only(await shop.unbake()).result, headerGain(path)]).toEqual(['written', -8 * 256]);
      expect(only(await shop.unbake()).result).toBe('unchanged');
    }
  });
});
