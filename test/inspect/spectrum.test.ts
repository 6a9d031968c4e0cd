import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FFT_SIZES, WINDOWS } from '../../src-shared/spectrum/options.ts';
import { concatenate } from '../support/signals.ts';
import { bandAt, inspectSamples, silence, sine } from './signals.ts';

describe.each(WINDOWS)('under the %s window', (window) => {
  test.each([44100, 48000])('a 1 kHz sine at -18 dB reads -18 in its third octave at %i Hz', (rate) => {
    const tone = sine(-18, 1, { rate });
    const { averageDb, peakDb } = bandAt(inspectSamples([tone, tone], { rate, window }), 1000);
    expect(Math.abs(averageDb + 18)).toBeLessThan(0.2);
    expect(Math.abs(peakDb + 18)).toBeLessThan(0.2);
  });

  test('a full-scale sine on a bin reads 0 dB there, at every size', () => {
    for (const fftSize of FFT_SIZES) {
      const inspection = inspectSamples([sine(0, 0.4, { hz: 6000 })], { window, fftSize, bands: 'bins' });
      expect(bandAt(inspection, 6000).averageDb).toBeCloseTo(0, 2);
      expect(inspection.bands.map(({ hz }) => hz)).toEqual(
        Array.from({ length: fftSize / 2 }, (_, k) => ((k + 1) * 48000) / fftSize),
      );
    }
  });
});

// Harris, "On the use of windows for harmonic analysis" (1978), table 1.
test.each([
  ['rectangular', 3.92],
  ['bartlett', 1.82],
  ['hann', 1.42],
  ['hamming', 1.78],
  ['blackman', 1.1],
])('a tone halfway between two bins loses what the %s window is known to lose', (window, scallopDb) => {
  const tone = sine(0, 0.5, { hz: 12000 + 48000 / 4096 / 2 });
  const { averageDb } = bandAt(inspectSamples([tone], { window, bands: 'bins' }), 12000);
  expect(Math.abs(averageDb + scallopDb)).toBeLessThan(0.04);
});

test('raw bins agree with the sum that defines the transform, at any overlap', () => {
  const noise = fc.array(fc.integer({ min: -1000, max: 1000 }), { minLength: 300, maxLength: 700, size: 'max' });
  const property = fc.property(
    noise,
    fc.constantFrom(0, 25, 50, 75),
    fc.integer({ min: 1, max: 63 }),
    (values, overlapPercent, bin) => {
      const samples = Float32Array.from(values, (value) => value / 1024);
      const powers = [];
      for (let start = 0; start + 128 <= samples.length; start += 128 * (1 - overlapPercent / 100)) {
        const sumWith = (wave) =>
          samples.subarray(start, start + 128).reduce((sum, x, n) => sum + x * wave((2 * Math.PI * bin * n) / 128), 0);
        powers.push((sumWith(Math.cos) ** 2 + sumWith(Math.sin) ** 2) * (2 / 128) ** 2);
      }
      const { bands } = inspectSamples([samples], {
        rate: 1000,
        fftSize: 128,
        window: 'rectangular',
        bands: 'bins',
        overlapPercent,
      });
      expect(bands[bin - 1].averageDb).toBeCloseTo(10 * Math.log10(powers.reduce((a, b) => a + b) / powers.length), 5);
      expect(bands[bin - 1].peakDb).toBeCloseTo(10 * Math.log10(Math.max(...powers)), 5);
    },
  );
  fc.assert(property, { seed: 7, numRuns: 40 });
});

test('the default is the ISO third octaves from a Hann window of 4096 points', () => {
  const { bands, spectrum } = inspectSamples([sine(-18, 0.2)]);
  expect(spectrum).toMatchObject({ window: 'hann', fftSize: 4096 });
  expect(bands.map(({ hz }) => hz).join(' ')).toBe(
    '20 25 31.5 40 50 63 80 100 125 160 200 250 315 400 500 630 800 1000 1250 1600 2000 2500 3150 4000 5000 6300 8000 ' +
      '10000 12500 16000 20000',
  );
});

test.each(['1', '2/3', '1/3', '1/6', '1/12', '1/24'])(
  'bands of %s octave share out the power of two tones',
  (spacing) => {
    const [low, high] = [sine(-12, 1, { hz: 447 }), sine(-12, 1, { hz: 5623 })];
    const { bands } = inspectSamples([low.map((sample, index) => sample + high[index])], { bands: spacing });
    const total = bands.reduce((sum, { averageDb }) => sum + 10 ** ((averageDb ?? -Infinity) / 10), 0);
    expect(10 * Math.log10(total)).toBeCloseTo(-12 + 3.01, 2);
  },
);

test('channels are transformed apart: the average is of their powers and the peak is the highest', () => {
  const tone = sine(-18, 0.5);
  expect(bandAt(inspectSamples([tone, tone.map((sample) => -sample)]), 1000).averageDb).toBeCloseTo(-18, 2);
  const oneSided = bandAt(inspectSamples([tone, silence(0.5)]), 1000);
  expect(oneSided.averageDb).toBeCloseTo(-21.01, 2);
  expect(oneSided.peakDb).toBeCloseTo(-18, 2);
});

test('a tone for a quarter of the time is 6 dB down on average', () => {
  const band = bandAt(inspectSamples([concatenate(silence(3), sine(-18, 2), silence(3))]), 1000);
  expect(Math.abs(band.averageDb + 24.02)).toBeLessThan(0.1);
  expect(band.peakDb).toBeCloseTo(-18, 2);
});

test('a sound shorter than one frame still reads its level', () => {
  expect(bandAt(inspectSamples([sine(-18, 0.05)]), 1000).averageDb).toBeCloseTo(-18, 1);
});

test('DC, silence, bands without a bin and bands above half the rate have no level', () => {
  const offset = inspectSamples([new Float32Array(9600).fill(0.5)], { window: 'rectangular', bands: 'bins' });
  expect(offset.bands.every(({ peakDb }) => (peakDb ?? -Infinity) < -200)).toBe(true);
  expect(inspectSamples([silence(0.2)]).bands.every(({ averageDb }) => averageDb === null)).toBe(true);
  // The first bin of 128 lies at 375 Hz.
  expect(bandAt(inspectSamples([sine(-18, 0.2)], { fftSize: 128 }), 100)).toEqual({
    hz: 100,
    averageDb: null,
    peakDb: null,
  });
  expect(inspectSamples([sine(-18, 1, { rate: 8000 })], { rate: 8000 }).bands.at(-1).hz).toBe(3150);
});
