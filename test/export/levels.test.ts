import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { sameSamples } from '../effects/signals.ts';
import { testEngine } from '../support/engine.ts';
import { scratch } from '../support/files.ts';
import { lacks } from '../support/judges.ts';
import { ffmpeg, makeTone } from '../support/programs.ts';
import { db, peakOf } from '../support/signals.ts';
import { decoded, exported, judged, makeNoise } from './copies.ts';

const BASS = { layout: '1', shape: 'smooth', gainsDb: [9, 9, 6, 3, 0, 0, -3, -6, -6, -6] };
const album = scratch();
const [loud, quiet] = ['loud.flac', 'quiet.flac'].map((name) => join(album, name));
/** A tone of -30 LUFS with one sample at -6 dB. It cannot have its 12 dB without clipping. */
const spiky = join(scratch(), 'spiky.wav');

beforeAll(() => {
  makeNoise(loud, { level: 0.9, args: ['-sample_fmt', 's16'] });
  makeNoise(quiet, { level: 0.1, colour: 'white', args: ['-sample_fmt', 's16'] });
  const wave = 'if(eq(n\\,96000)\\,0.5\\,0.0316*sin(2*PI*1000*t))';
  ffmpeg('-f', 'lavfi', '-i', `aevalsrc=${wave}|${wave}:s=48000:d=4`, spiky);
});

const expectNear = (value, wanted) => expect(Math.abs(value - wanted)).toBeLessThan(0.1);

describe.skipIf(lacks('libebur128'))('as libebur128 measures it', () => {
  test.each([
    { format: 'flac', target: -18, equalizer: null },
    { format: 'wav', target: -23, equalizer: BASS },
    { format: 'flac', target: -20.5, equalizer: { layout: 'three-band', gainsDb: [-12, 8, 3] } },
  ])('each $format copy is within 0.1 LU of $target, after any equalizer', async ({ format, target, equalizer }) => {
    const { files } = await exported(album, { format, effects: { equalizer }, settings: { target } });
    expect(files.map(({ limitedBy }) => limitedBy)).toEqual([0, 0]);
    for (const { output } of files) expectNear(judged(output).loudness, target);
  });

  test.each([null, BASS])('album gain comes from the whole album, even for one track of it', async (equalizer) => {
    const options = { gain: 'album', effects: { equalizer } };
    const { files } = await exported(album, options);
    expectNear(judged(...files.map(({ output }) => output)).loudness, -18);
    expect(files[0].gain).toBe(files[1].gain);
    expect((await exported(quiet, options)).files).toMatchObject([{ path: quiet, gain: files[1].gain }]);
  });

  test('a manual offset and a boost go on top', async () => {
    const engine = await testEngine();
    await engine.scan(album);
    const { rows } = await engine.call('tracks.list', { search: 'quiet' });
    await engine.call('tracks.setOffset', { id: rows[0].id, offsetDb: -5 });
    expectNear(judged((await exported(quiet, { engine, effects: { boostDb: 2 } })).copyOf('quiet.flac')).loudness, -21);
  });

  test('with a limiter, clip protection is ignored, the brickwall holds and the report says how much', async () => {
    const { files, limited } = await exported(spiky, { effects: { brickwallDb: -1 }, settings: { clip: 'always' } });
    const [{ output, gain, limitedBy, limitedPercent, clippedSamples }] = files;
    const before = judged(spiky);
    expectNear(gain, -18 - before.loudness);
    expectNear(judged(output).truePeakDb, -1);
    expect(limitedBy).toBeCloseTo(before.truePeakDb + gain + 1, 0);
    expect(limitedPercent).toSatisfy((percent) => percent > 1 && percent < 12);
    expect({ clippedSamples, limited }).toEqual({ clippedSamples: 0, limited: { files: 1, mostDb: limitedBy } });
  });

  test.each([0, 6])(
    'with no limiter, clip protection holds the gain back, with a boost of %i dB too',
    async (boostDb) => {
      const { files } = await exported(spiky, { effects: { limiter: 'off', boostDb }, settings: { ceiling: -1 } });
      const { loudness, truePeakDb } = judged(files[0].output);
      expectNear(truePeakDb, -1);
      expectNear(loudness + files[0].limitedBy, -18 + boostDb);
    },
  );

  test.each(['mp3', 'opus', 'aac'])('a copy in %s is within 0.5 LU of the target', async (format) => {
    expect((await exported(loud, { format })).files.map(({ output }) => judged(output).loudness)).toEqual([
      expect.closeTo(-18, 0),
    ]);
  });
});

test('with neither a limiter nor clip protection, the clipped samples are counted', async () => {
  const { files } = await exported(spiky, { effects: { limiter: 'off' }, settings: { clip: 'off' } });
  expect(files).toMatchObject([{ limitedBy: 0, clippedSamples: 2 }]);
  expect(decoded(files[0].output).samples[2 * 96000]).toBe(32767 / 32768);
});

test('the soft limiter holds the samples to the brickwall', async () => {
  const { files } = await exported(spiky, { effects: { limiter: 'soft', brickwallDb: -2 } });
  expect(db(peakOf(decoded(files[0].output).samples))).toBeCloseTo(-2, 2);
  expect(files[0].limitedBy).toBeGreaterThan(7);
});

test('changed audio is dithered at 16 bits, and only rounded at 24', async () => {
  const folder = scratch();
  const sources = [16, 24].map((bits) => makeNoise(join(folder, `${bits}.wav`), { args: ['-c:a', `pcm_s${bits}le`] }));
  const { copyOf } = await exported(folder, { gain: 'none', effects: { boostDb: 1 } });
  const powers = [16, 24].map((bits, index) => {
    const [before, after] = [sources[index], copyOf(`${bits}.wav`)].map((path) => decoded(path).samples);
    const errors = Array.from(after, (sample, at) => (sample - before[at] * 10 ** (1 / 20)) * 2 ** (bits - 1));
    return errors.reduce((sum, error) => sum + error ** 2, 0) / errors.length;
  });
  expect(powers).toEqual([expect.closeTo(1 / 4, 2), expect.closeTo(1 / 12, 1)]);
});

test('silence and a track too short to measure are copied as they are', async () => {
  const folder = scratch();
  makeTone(join(folder, 'silent.flac'), { db: -400 });
  makeTone(join(folder, 'short.wav'), { seconds: 0.002 });
  const { files } = await exported(folder);
  expect(files.map(({ gain }) => gain)).toEqual([0, 0]);
  for (const { path, output } of files) expect(sameSamples(decoded(output).samples, decoded(path).samples)).toBe(true);
});
