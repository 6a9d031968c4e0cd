import { expect, test } from 'vitest';
import { litSegments, segmentColour } from '../../src-shared/meter-scale.ts';
import { concatenate } from '../support/signals.ts';
import { inspectSamples, silence, sine } from './signals.ts';

const SINE_CREST_DB = 10 * Math.log10(2);
const meterOf = (samples, options) => inspectSamples([samples], options).channels[0];

test.each([44100, 48000, 11025, 192000])('a 1 kHz sine at -18 dB reads -21, -21 and -18 at %i Hz', (rate) => {
  const meter = meterOf(sine(-18, 1, { rate }), { rate });
  expect(meter.averageDb).toBeCloseTo(-21, 1);
  expect(meter.peakWindowDb).toBeCloseTo(-21, 1);
  expect(meter.instantPeakDb).toBeCloseTo(-18, 1);
  expect(meter).toMatchObject({ intensityPercent: 0, clippedRuns: 0 });
});

test('each channel has figures and a name of its own', () => {
  const { channels } = inspectSamples([-6, -12, -18, -24, -30, -36].map((db) => sine(db, 0.5)));
  expect(channels.map(({ instantPeakDb }) => Math.round(instantPeakDb))).toEqual([-6, -12, -18, -24, -30, -36]);
  expect(channels.map(({ name }) => name)).toEqual(['Left', 'Right', 'Centre', 'Subwoofer', 'Side left', 'Side right']);
});

test('the average leaves out silence at both ends, wherever it stops, but not in the middle', () => {
  const ends = meterOf(concatenate(silence(1.03), sine(-18, 0.5), silence(2.07)));
  expect(ends.averageDb).toBeCloseTo(-18 - SINE_CREST_DB, 2);
  const hiss = meterOf(concatenate(sine(-59, 1), sine(-18, 1), sine(-59, 1)));
  expect(hiss.averageDb).toBeCloseTo(-18 - SINE_CREST_DB, 2);
  const middle = meterOf(concatenate(sine(-18, 1), silence(2), sine(-18, 1)));
  expect(middle.averageDb).toBeCloseTo(-18 - 2 * SINE_CREST_DB, 2);
});

test('the average is of power, and the highest window lasts 100 ms', () => {
  const meter = meterOf(concatenate(sine(-30, 1), sine(-10, 0.05), sine(-30, 0.95)));
  expect(meter.averageDb).toBeCloseTo(10 * Math.log10((0.05 * 0.1 + 1.95 * 0.001) / 2 / 2), 2);
  expect(meter.peakWindowDb).toBeCloseTo(10 * Math.log10((0.1 + 0.001) / 2 / 2), 2);
});

test('a few samples after the last window do not pass for a loud one', () => {
  const meter = meterOf(concatenate(sine(-18, 1), Float32Array.of(0.5)));
  expect(meter.peakWindowDb).toBeCloseTo(-21, 1);
  expect(meter.instantPeakDb).toBeCloseTo(-6.02, 2);
});

test('intensity is the share of windows above -12 dB', () => {
  expect(meterOf(concatenate(sine(-8.9, 0.3), sine(-9.1, 0.7))).intensityPercent).toBe(30);
});

test('silence and what is fainter than the floor read -60 dB', () => {
  for (const samples of [silence(0.5), sine(-80, 0.5), silence(1 / 48000)]) {
    expect(meterOf(samples)).toMatchObject({ averageDb: -60, peakWindowDb: -60, instantPeakDb: -60 });
  }
});

test('a clipped run is three or more samples at full scale, on either side and across windows', () => {
  const samples = silence(1);
  samples.fill(1, 100, 102);
  samples.set([1, -1, 1, -1], 200);
  samples.fill(32766 / 32768, 300, 310);
  samples.fill(32767 / 32768, 480, 483);
  samples.fill(-1, 4799, 4809);
  const meter = meterOf(samples);
  expect(meter.clippedRuns).toBe(2);
  expect(meter.firstClippedRuns).toEqual([
    { seconds: 0.01, samples: 3 },
    { seconds: 4799 / 48000, samples: 10 },
  ]);
});

test('a crushed sine has a run in each half wave, of which a hundred are listed', () => {
  const meter = meterOf(sine(6, 1).map((sample) => Math.max(-1, Math.min(1, sample))));
  expect(meter.clippedRuns).toBe(2000);
  expect(meter.firstClippedRuns).toHaveLength(100);
});

test('samples that are not numbers count as silence', () => {
  const samples = sine(-18, 1);
  samples.set([NaN, Infinity, Infinity, Infinity], 1000);
  const { channels, bands, waveform } = inspectSamples([samples]);
  expect(channels[0].averageDb).toBeCloseTo(-21, 1);
  expect(channels[0].clippedRuns).toBe(0);
  expect([...bands.map(({ peakDb }) => peakDb ?? 0), ...waveform.rms].every(Number.isFinite)).toBe(true);
});

test('the bar has 20 segments of 3 dB: red from -6, yellow from -12, green below', () => {
  expect([-Infinity, -60, -59, -21.01, -12, -0.1, 6].map(litSegments)).toEqual([0, 0, 1, 13, 16, 20, 20]);
  const topColour = (db) => segmentColour(litSegments(db) - 1);
  expect([-12.1, -11.9, -6.1, -5.9].map(topColour)).toEqual(['green', 'yellow', 'yellow', 'red']);
});
