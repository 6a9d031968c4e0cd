import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { gainFor } from '../../src-shared/gain.ts';
import { DEFAULT_SETTINGS } from '../../src-shared/setting-values.ts';

const levels = (lufs, peakDb, rg1GainDb = null) => ({
  loudnessSingle: lufs,
  loudnessDual: lufs,
  rg1GainDb,
  samplePeak: 10 ** ((peakDb - 0.5) / 20),
  truePeak: 10 ** (peakDb / 20),
});
const gain = (audio, settings = {}, offsetDb = 0) => gainFor(audio, { ...DEFAULT_SETTINGS, ...settings }, offsetDb);

test('ReplayGain 2 is the target minus the loudness', () => {
  expect(gain(levels(-11.5, -1)).gainDb).toBe(-6.5);
  expect(gain(levels(-11.5, -1), { target: -23 }).gainDb).toBe(-11.5);
});

test('with ReplayGain 1 the target shifts the gain by its distance from -18', () => {
  expect(gain(levels(-11, -1, -7.25), { algorithm: 'rg1' }).gainDb).toBe(-7.25);
  expect(gain(levels(-11, -1, -7.25), { algorithm: 'rg1', target: -14 }).gainDb).toBe(-3.25);
});

test.each([
  ['positive', -28, -4.005, 0, { gainDb: 4, limitedByDb: 6, clipsByDb: 0 }],
  ['positive', -28, -4.005, -1, { gainDb: 3, limitedByDb: 7, clipsByDb: 0 }],
  ['positive', -20, 1.495, 0, { gainDb: 0, limitedByDb: 2, clipsByDb: expect.closeTo(1.5, 1) }],
  ['positive', -17, 3, 0, { gainDb: -1, limitedByDb: 0, clipsByDb: 2 }],
  ['always', -17, 2.995, 0, { gainDb: -3, limitedByDb: 2, clipsByDb: 0 }],
  ['off', -28, -4, 0, { gainDb: 10, limitedByDb: 0, clipsByDb: 6 }],
])(
  'clip protection "%s" at %d LUFS with a peak of %d dB under a ceiling of %d',
  (clip, lufs, peakDb, ceiling, wanted) => {
    expect(gain(levels(lufs, peakDb), { clip, ceiling })).toMatchObject(wanted);
  },
);

test.each(['rg1', 'rg2'])('%s is clamped to 51 dB, and silence gets no gain', (algorithm) => {
  expect(gain(levels(-69.9, -60, 60), { algorithm, clip: 'off', target: -5 }).gainDb).toBe(51);
  expect(gain(levels(40, 40, -60), { algorithm }).gainDb).toBe(-51);
  expect(gain(levels(null, -Infinity), { algorithm, clip: 'always' }, 3)).toEqual({
    gainDb: 0,
    limitedByDb: 0,
    clipsByDb: 0,
    peak: 0,
    truePeak: 0,
  });
});

test('the peak setting chooses the peak that is tagged', () => {
  const audio = levels(-18, -3);
  expect([gain(audio).peak, gain(audio, { peak: 'true' }).peak]).toEqual([audio.samplePeak, audio.truePeak]);
});

test('a protected gain, rounded as it is written, never takes the true peak past the ceiling', () => {
  const db = (min, max) => fc.double({ min, max, noNaN: true });
  fc.assert(
    fc.property(db(-60, 0), db(-40, 6), db(-6, 0), db(-10, 10), (lufs, peakDb, ceiling, offsetDb) => {
      const { gainDb, clipsByDb } = gain(levels(lufs, peakDb), { clip: 'always', ceiling }, offsetDb);
      expect(Number(gainDb.toFixed(2)) + peakDb).toBeLessThanOrEqual(ceiling + 1e-9);
      expect(clipsByDb).toBe(0);
    }),
    { seed: 1770, numRuns: 1000 },
  );
});
