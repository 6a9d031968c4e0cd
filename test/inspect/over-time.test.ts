import { expect, test } from 'vitest';
import { clippedSpans, spansClippingAt } from '../../src-shared/inspection.ts';
import { concatenate } from '../support/signals.ts';
import { inspectSamples, silence, sine } from './signals.ts';

const at = ({ columnSeconds }, values, seconds) => values[Math.floor(seconds / columnSeconds)];
const rounded = (spans) =>
  spans.map(({ fromSeconds, toSeconds }) => [fromSeconds, toSeconds].map((s) => +s.toFixed(3)));

test('the waveform and the loudness follow the level', () => {
  const signal = concatenate(sine(-33, 4), sine(-23, 4), silence(1));
  const { waveform, timeline, duration } = inspectSamples([signal, signal]);
  expect(duration).toBe(9);
  expect(waveform.rms.length * waveform.columnSeconds).toBeCloseTo(9, 1);
  // EBU Tech 3341, cases 1 and 2: a stereo 1 kHz tone measures its peak level.
  for (const [seconds, db] of [
    [3.55, -33],
    [7.55, -23],
  ]) {
    expect(Math.abs(at(timeline, timeline.momentary, seconds) - db)).toBeLessThan(0.1);
    expect(Math.abs(at(timeline, timeline.shortTerm, seconds) - db)).toBeLessThan(0.1);
    expect(at(waveform, waveform.highest, seconds)).toBeCloseTo(10 ** (db / 20), 5);
    expect(at(waveform, waveform.lowest, seconds)).toBeCloseTo(-(10 ** (db / 20)), 5);
    expect(at(waveform, waveform.rms, seconds)).toBeCloseTo(10 ** (db / 20) / Math.SQRT2, 5);
  }
  expect(at(timeline, timeline.shortTerm, 2.5)).toBeNull();
  expect(at(waveform, waveform.highest, 8.5)).toBe(0);
});

test('mono is drawn as loud as it is measured', () => {
  const lastLevel = (mono) => inspectSamples([sine(-23, 1)], { mono }).timeline.momentary.at(-1);
  expect(lastLevel('dual')).toBeCloseTo(-23, 1);
  expect(lastLevel('single')).toBeCloseTo(-26, 1);
});

test('places that are clipped are told from those that would clip at a gain', () => {
  const signal = sine(-30, 3);
  signal.set(sine(-6, 0.26), 0.52 * 48000);
  signal.fill(1, 2.05 * 48000, 2.05 * 48000 + 5);
  const inspection = inspectSamples([signal]);
  expect(rounded(clippedSpans(inspection))).toEqual([[2, 2.1]]);
  expect(spansClippingAt(inspection, -3)).toEqual([]);
  expect(rounded(spansClippingAt(inspection, 5.8))).toEqual([[2, 2.1]]);
  expect(rounded(spansClippingAt(inspection, 6.2))).toEqual([
    [0.5, 0.8],
    [2, 2.1],
  ]);
});

test('a peak between samples would clip too', () => {
  // EBU Tech 3341, case 16: the samples stay 3 dB under the true peak of -6 dB.
  const signal = silence(1).map((_, n) => 0.5 * Math.sin((Math.PI * n) / 2 + Math.PI / 4));
  expect(rounded(spansClippingAt(inspectSamples([signal]), 7))).toEqual([[0, 1]]);
});

test('a peak in the last, unfinished step is not lost', () => {
  const inspection = inspectSamples([concatenate(sine(-30, 1.02), sine(-3, 0.02))]);
  expect(rounded(spansClippingAt(inspection, 4))).toEqual([[1, 1.04]]);
});

test('an hour takes no more columns than a song, and one clipped run in it keeps its place', () => {
  const signal = new Float32Array(3600 * 1000).fill(0.01).fill(1, 2_500_000, 2_500_003);
  const inspection = inspectSamples([signal], { rate: 1000 });
  const { waveform, timeline } = inspection;
  for (const series of [waveform.rms, timeline.momentary, timeline.clippedRuns])
    expect(series.length).toBeLessThanOrEqual(2048);
  expect(timeline.truePeak.length).toBe(timeline.clippedRuns.length);
  expect(at(waveform, waveform.highest, 2500)).toBe(1);
  expect(clippedSpans(inspection)).toHaveLength(1);
  expect(at(timeline, timeline.clippedRuns, 2500)).toBe(1);
});
