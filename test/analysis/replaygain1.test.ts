import { expect, test } from 'vitest';
import { replayGain1Rate } from '../../src-main/analysis/weighting-filters.ts';
import { expectNear, measureSamples } from '../support/measuring.ts';
import { faded, mix, musicLike, sine } from '../support/signals.ts';

const gainOf = (samples, rate) => measureSamples([samples], { rate }).rg1GainDb;

// From the tests of the FLAC project.
const TONE_GAINS = {
  8000: -12.73,
  11025: -12.91,
  12000: -12.98,
  16000: -13.27,
  18900: -13.41,
  22050: -13.77,
  24000: -13.82,
  28000: -14.06,
  32000: -14.08,
  36000: -14.12,
  37800: -14.18,
  44100: -14.17,
  48000: -14.16,
  96000: -14.16,
  192000: -14.16,
};

test.each(Object.entries(TONE_GAINS))(
  'a full-scale 1 kHz tone at %s Hz needs %f dB, as metaflac reports',
  (key, expected) => {
    const rate = Number(key);
    expectNear(gainOf(sine({ db: 0, rate, seconds: 220500 / rate }), rate), expected, 0.01);
  },
);

test.each([8001, 9500, 14000, 35467, 46000, 50000, 64000, 88200, 176400, 352800, 705600, 767999, 768000])(
  'tones at %i Hz need the gain that they need at the nearest published rate',
  (rate) => {
    const nearest = replayGain1Rate(rate);
    for (const share of [0.004, 0.08, 0.38]) {
      const tone = (at) =>
        faded(sine({ db: -3, seconds: 0.5, hz: share * Math.min(rate, nearest), rate: at }), at / 10);
      expectNear(gainOf(tone(rate), rate), gainOf(tone(nearest), nearest), 0.02, `${share} of the rate`);
    }
  },
);

test.each([
  [88200, 28000],
  [96000, 44300],
  [192000, 92300],
  [768000, 99700],
])('at %i Hz, loud ultrasound at %i Hz does not fold down onto a quiet tone', (rate, hz) => {
  const quiet = sine({ db: -50, rate, seconds: 0.5 });
  const ultrasound = faded(sine({ db: -3, rate, hz, seconds: 0.5 }), rate / 10);
  expectNear(gainOf(mix(quiet, ultrasound), rate), gainOf(quiet, rate), 0.05);
});

test('the same audio needs the same gain in 1 to 64 channels', () => {
  const samples = musicLike({ rate: 8000, seconds: 0.5 });
  const gains = Array.from(
    { length: 64 },
    (_, index) => measureSamples(Array(index + 1).fill(samples), { rate: 8000 }).rg1GainDb,
  );
  expect(gains).toEqual(Array(64).fill(gains[0]));
});

test('64 channels at an odd rate just under the limit fit the kernel', () => {
  const rate = 767999;
  const { rg1GainDb, loudnessSingle } = measureSamples(Array(64).fill(sine({ db: -20, rate, seconds: 0.41 })), {
    rate,
  });
  expectNear(rg1GainDb, TONE_GAINS[48000] + 20, 0.02);
  expectNear(loudnessSingle, -20 + 10 * Math.log10(32), 0.1);
});
