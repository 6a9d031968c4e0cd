import { describe, expect, test } from 'vitest';
import { toDb } from '../../src-shared/decibels.ts';
import { expectNear, measureSamples } from '../support/measuring.ts';
import { concatenate, faded, musicLike, sine } from '../support/signals.ts';
import * as reference from './references.ts';

/** A 1 kHz tone at each `[seconds, dBFS]` in turn. */
const steps = (...parts) => concatenate(...parts.map(([seconds, db]) => sine({ seconds, db })));
const stereo = (samples, options = {}) => measureSamples([samples, samples], options);
const SILENCE = -Infinity;

describe('EBU Tech 3341', () => {
  test.each([
    [1, -23, [[20, -23]]],
    [2, -33, [[20, -33]]],
    [
      3,
      -23,
      [
        [10, -36],
        [60, -23],
        [10, -36],
      ],
    ],
    [
      4,
      -23,
      [
        [10, -72],
        [10, -36],
        [60, -23],
        [10, -36],
        [10, -72],
      ],
    ],
    [
      5,
      -23,
      [
        [20, -26],
        [20.1, -20],
        [20, -26],
      ],
    ],
  ])('case %i measures %i LUFS', (_, expected, parts) => {
    expectNear(stereo(steps(...parts)).loudnessSingle, expected, 0.1);
  });

  test('case 6 measures -23 LUFS in five channels', () => {
    const channels = [-28, -28, -24, -30, -30].map((db) => sine({ seconds: 20, db }));
    expectNear(measureSamples(channels, { mask: 0x37 }).loudnessSingle, -23, 0.1);
  });

  test.each([
    [
      9,
      'shortTerm',
      30,
      5,
      [
        [1.34, -20],
        [1.66, -30],
      ],
    ],
    [
      12,
      'momentary',
      10,
      25,
      [
        [0.18, -20],
        [0.22, -30],
      ],
    ],
  ])('case %i holds the %s loudness at -23 LUFS', (_, window, firstSteadyStep, repeats, parts) => {
    const levels = [];
    stereo(steps(...Array(repeats).fill(parts).flat()), { onStep: (step) => levels.push(step[window]) });
    expect(levels.length).toBeGreaterThanOrEqual(100);
    for (const level of levels.slice(firstSteadyStep)) expectNear(level, -23, 0.1);
  });

  test.each([
    [10, 'maxShortTerm', 0.15, 3],
    [13, 'maxMomentary', 0.02, 0.4],
  ])('case %i gives a %s of -23 LUFS wherever the burst starts', (_, figure, shift, seconds) => {
    for (let index = 0; index < 20; index++) {
      expectNear(stereo(steps([index * shift, SILENCE], [seconds, -23], [1, SILENCE]))[figure], -23, 0.1);
    }
  });

  test.each([
    [15, 4, 0, 0.5, -6],
    [16, 4, 45, 0.5, -6],
    [17, 6, 60, 0.5, -6],
    [18, 8, 67.5, 0.5, -6],
    [19, 4, 45, 1.41, 3],
  ])('case %i has its true peak at any rate up to 96 kHz', (_, divisor, degrees, peak, expected) => {
    for (const rate of [8000, 22050, 44100, 48000, 88200]) {
      const tone = faded(sine({ rate, hz: rate / divisor, degrees, db: toDb(peak) }), rate / 100);
      expectNear(toDb(stereo(tone, { rate }).truePeak), expected - 0.1, 0.3, `${rate} Hz`);
    }
  });
});

test.each([
  [1, 10, [-20, -30]],
  [2, 5, [-20, -15]],
  [3, 20, [-40, -20]],
  [4, 15, [-50, -35, -20, -35, -50]],
])('EBU Tech 3342 case %i has a range of %i LU', (_, expected, levels) => {
  expectNear(stereo(steps(...levels.map((db) => [20, db]))).rangeLu, expected, 0.1);
});

describe('layouts', () => {
  const SURROUND = 10 * Math.log10(1.41);
  test.each([
    ['5.1 with backs', 0x3f, [0, 0, 0, null, SURROUND, SURROUND]],
    ['5.1 with sides', 0x60f, [0, 0, 0, null, SURROUND, SURROUND]],
    ['7.1', 0x63f, [0, 0, 0, null, 0, 0, SURROUND, SURROUND]],
    ['6.1', 0x70f, [0, 0, 0, null, 0, SURROUND, SURROUND]],
    ['2.1', 0xb, [0, 0, null]],
    ['quad', 0x33, [0, 0, SURROUND, SURROUND]],
    ['4.0', 0x107, [0, 0, 0, 0]],
    ['more channels than the mask names', 0xb, [0, 0, null, 0]],
    ['six channels with no mask', 0, [0, 0, 0, null, SURROUND, SURROUND]],
    ['ten channels with no mask', 0, Array(10).fill(0)],
  ])('%s weighs each channel as ITU-R BS.1770 does', (_, mask, weightsDb) => {
    const [tone, silence] = [sine({ db: -20, seconds: 0.5 }), new Float32Array(24000)];
    weightsDb.forEach((weightDb, lit) => {
      const { loudnessSingle, samplePeak } = measureSamples(
        weightsDb.map((_, channel) => (channel === lit ? tone : silence)),
        { mask },
      );
      if (weightDb === null) expect(loudnessSingle).toBeNull();
      else expectNear(loudnessSingle, -23 + weightDb, 0.02, `channel ${lit}`);
      expectNear(samplePeak, 0.1, 1e-6);
    });
  });

  test('mono counts as one channel, or as two equal ones', () => {
    const samples = musicLike({ seconds: 5 });
    const [mono, both] = [measureSamples([samples]), stereo(samples)];
    expectNear(mono.loudnessDual, both.loudnessSingle, 1e-4);
    expectNear(mono.loudnessSingle, both.loudnessSingle - 10 * Math.log10(2), 1e-4);
    expect(both.loudnessDual).toBe(both.loudnessSingle);
    expect(mono.rg1GainDb).toBe(both.rg1GainDb);
  });

  test('mono that passes the absolute gate only when doubled has only that loudness', () => {
    const measured = measureSamples([sine({ db: -68.5 })]);
    expect(measured.loudnessSingle).toBeNull();
    expectNear(measured.loudnessDual, -68.5, 0.05);
  });
});

test.each([8000, 44100, 192000, 768000])(
  'bass keeps its level within 0.002 LU at %i Hz, in single precision',
  (rate) => {
    for (const hz of [10, 25, 100]) {
      const samples = sine({ rate, hz, seconds: 0.6, db: -6 }).map((sample) => sample + 0.4);
      expectNear(
        measureSamples([samples], { rate }).loudnessSingle,
        reference.gatedLoudness(reference.blockPowers([samples], rate)),
        0.002,
        `${hz} Hz`,
      );
    }
  },
);

test('silence and audio shorter than one block have no level under either algorithm, and keep their peak', () => {
  const none = { loudnessSingle: null, loudnessDual: null, rg1GainDb: null, rangeLu: null };
  expect(stereo(new Float32Array(5 * 48000))).toMatchObject({
    ...none,
    tooShort: false,
    maxMomentary: null,
    maxShortTerm: null,
    samplePeak: 0,
    truePeak: 0,
  });
  expect(stereo(sine({ db: -80, seconds: 5 }))).toMatchObject({ ...none, tooShort: false });
  expect(stereo(new Float32Array(0))).toMatchObject({ ...none, tooShort: true, durationSeconds: 0 });
  expect(stereo(sine({ db: 0 }).subarray(0, 19199))).toMatchObject({
    ...none,
    tooShort: true,
    maxMomentary: null,
    samplePeak: 1,
  });
  expectNear(stereo(sine({ db: 0 }).subarray(0, 19200)).loudnessSingle, 0, 0.05);
});

test('floats far above full scale are measured as they are', () => {
  expectNear(stereo(sine({ db: 186 })).loudnessSingle, 186, 0.05);
});

test('each step of 100 ms reports its own loudness and true peak', () => {
  const samples = steps([1, -6], [3, -30]);
  const seen = [];
  const measured = stereo(samples, { onStep: (step) => seen.push(step) });
  expect(seen).toHaveLength(40);
  expect(seen.map((step) => [step.momentary, step.shortTerm].filter((level) => level !== null).length)).toEqual([
    ...Array(3).fill(0),
    ...Array(26).fill(1),
    ...Array(11).fill(2),
  ]);
  reference
    .blockPowers([samples, samples], 48000)
    .forEach((power, index) => expectNear(seen[index + 3].momentary, reference.lufs(power), 0.001));
  for (const [index, db] of [
    [0, -6],
    [9, -6],
    [11, -30],
    [39, -30],
  ])
    expectNear(toDb(seen[index].truePeak), db, 0.05);
  expectNear(measured.truePeak, stereo(samples).truePeak, 1e-6);
});
