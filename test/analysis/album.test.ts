import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { poolHistograms } from '../../src-main/analysis/album.ts';
import { Histogram } from '../../src-main/analysis/histogram.ts';
import { PackedHistograms, packHistograms } from '../../src-main/analysis/packed-histograms.ts';
import { expectNear, measureSamples } from '../support/measuring.ts';
import { musicLike, sine } from '../support/signals.ts';
import * as reference from './references.ts';

const rate = 8000;
const pool = (...tracks) => poolHistograms(tracks.map((channels) => measureSamples(channels, { rate }).histograms));

function expectExactPooling(tracks) {
  const blocks = (monoWeight) =>
    tracks.flatMap((channels) =>
      reference.blockPowers(channels, rate, { weights: channels.length === 1 ? [monoWeight] : [1, 1] }),
    );
  const pooled = pool(...tracks);
  expectNear(pooled.loudnessSingle, reference.gatedLoudness(blocks(1)), 0.005);
  expectNear(pooled.loudnessDual, reference.gatedLoudness(blocks(2)), 0.005);
  expectNear(
    pooled.rg1GainDb,
    reference.rg1Gain(tracks.flatMap((channels) => reference.rg1Bins(channels, rate))),
    0.01,
  );
}

test('an album has the levels of all its blocks gated together, with mono counted either way', () => {
  const anyTrack = fc
    .record({
      seed: fc.nat(1e6),
      db: fc.integer({ min: -30, max: 0 }),
      seconds: fc.integer({ min: 2, max: 20 }),
      isMono: fc.boolean(),
    })
    .map(({ isMono, seed, ...shape }) =>
      (isMono ? [seed] : [seed, seed + 1]).map((seed) => musicLike({ ...shape, seed, rate })),
    );
  fc.assert(fc.property(fc.array(anyTrack, { minLength: 1, maxLength: 6 }), expectExactPooling), {
    seed: 128,
    numRuns: 20,
  });
});

test('150 tracks of one second are pooled, not averaged', () => {
  expectExactPooling(Array.from({ length: 150 }, (_, seed) => [musicLike({ seed, rate, db: -(seed % 25) })]));
});

test('one loud track gates many quiet ones out', () => {
  const [quiet, loud] = [-45, -10].map((db) => Array(2).fill(sine({ db, rate, seconds: 3 })));
  expectExactPooling([...Array(20).fill(quiet), loud]);
  expectNear(pool(...Array(20).fill(quiet), loud).loudnessDual, pool(loud).loudnessDual, 1e-9);
});

test('tracks can be pooled as if gains had been applied to them', () => {
  const gainsDb = [-7.525, 4.515];
  const tracks = (offsetsDb) => offsetsDb.map((db, seed) => [musicLike({ seed, rate, seconds: 4, db: db - 12 })]);
  const shifted = poolHistograms(
    tracks([0, 0]).map((channels) => measureSamples(channels, { rate }).histograms),
    gainsDb,
  );
  const applied = pool(...tracks(gainsDb));
  for (const level of Object.keys(applied)) expectNear(shifted[level], applied[level], 0.01, level);
});

test('an album of one track has exactly its levels', () => {
  const track = measureSamples([musicLike({ rate, seconds: 9 })], { rate });
  expect(track).toMatchObject(poolHistograms([track.histograms]));
});

test('silent and too-short tracks leave an album as it was, and an album of them has no level', () => {
  const music = [musicLike({ rate, seconds: 3, db: -30 })];
  const nothing = [
    [new Float32Array(60 * rate)],
    [sine({ db: 0, rate, seconds: 0.39 })],
    Array(2).fill(sine({ db: -75, rate, seconds: 30 })),
  ];
  expect(pool(music, ...nothing)).toEqual(pool(music));
  for (const tracks of [nothing, []])
    expect(pool(...tracks)).toEqual({ loudnessSingle: null, loudnessDual: null, rg1GainDb: null });
});

test('four minutes with a range of 60 dB take under 3 KB', () => {
  expect(
    measureSamples([musicLike({ rate, seconds: 240, db: 0, swingDb: 60 })], { rate }).histograms.length,
  ).toBeLessThan(3072);
});

function histogramOf(entries) {
  const histogram = new Histogram();
  for (const [bin, count] of entries) histogram.add(bin, count);
  return histogram;
}

test('any counts survive packing', () => {
  const anyEntries = fc.uniqueArray(
    fc.tuple(fc.nat(29999), fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 2 ** 32 - 1 }))),
    { selector: ([bin]) => bin },
  );
  const property = fc.property(anyEntries, anyEntries, (loudness, rg1) => {
    const packed = new PackedHistograms(
      packHistograms({ isMono: true, correction: 1.25, loudness: histogramOf(loudness), rg1: histogramOf(rg1) }),
    );
    expect(packed).toMatchObject({ isMono: true, correction: 1.25 });
    for (const entries of [loudness, rg1]) {
      const read = [];
      packed.readHistogram((bin, count) => read.push([bin, count]));
      expect(read).toEqual(entries.toSorted(([a], [b]) => a - b));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test('version 1 of the stored format keeps its meaning', () => {
  // One block in bin 3300, which is ten doublings above -70 LUFS, and three windows in bin 6000.
  const bits = ['010', '00000000000110011100101', '1', '010', '0000000000001011101110001', '011'].join('');
  const bytes = Uint8Array.from([
    1,
    1,
    0,
    0,
    0x80,
    0x3f,
    ...bits
      .padEnd(64, '0')
      .match(/.{8}/g)
      .map((byte) => parseInt(byte, 2)),
  ]);
  const { loudnessSingle, loudnessDual, rg1GainDb } = poolHistograms([bytes]);
  expectNear(loudnessSingle, -70 + 30.103 + 0.005, 0.001);
  expectNear(loudnessDual, loudnessSingle + 3.0103, 0.001);
  expect(rg1GainDb).toBe(4.82);
  for (const broken of [bytes.with(0, 2), bytes.subarray(0, 9), new Uint8Array(0)]) {
    expect(() => poolHistograms([broken])).toThrow(/damaged, or was made by a newer version/);
  }
});
