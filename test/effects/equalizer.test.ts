import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { designEqualizer, responseDb } from '../../src-shared/effects-filters.ts';
import {
  EQUALIZER_LAYOUTS,
  EQUALIZER_SHAPES,
  equalizerBands,
  THREE_BAND_PRESETS,
} from '../../src-shared/effects-equalizer.ts';
import { isoBands } from '../../src-shared/iso-bands.ts';
import { db, peakOf } from '../support/signals.ts';
import { magnitudeAt, processed, random, sameSamples, signal, STEREO } from './signals.ts';

const SPACINGS = ['1', '2/3', '1/3'];

/** The response as the samples have it: the spectrum of what an impulse becomes. */
function measured(equalizer, sampleRate = 44100) {
  const shape = { sampleRate, channels: 1 };
  const impulse = signal(shape, 2, (time) => Number(time === 0));
  const { output } = processed(impulse, shape, { equalizer, limiter: 'off' });
  return (hz) => db(magnitudeAt(output, hz, sampleRate));
}

function oneBand(layout, shape, gainDb) {
  return { layout, shape, gainsDb: isoBands(layout).map(({ hz }) => (hz === 1000 ? gainDb : 0)) };
}

describe('ISO 266 bands', () => {
  const labels = (spacing) => isoBands(spacing).map(({ hz }) => hz);

  test('carry the preferred numbers', () => {
    expect(labels('1')).toEqual([31.5, 63, 125, 250, 500, 1000, 2000, 4000, 8000, 16000]);
    expect(labels('2/3')).toEqual([25, 40, 63, 100, 160, 250, 400, 630, 1000, 1600, 2500, 4000, 6300, 10000, 16000]);
    expect(labels('1/3').slice(0, 11)).toEqual([20, 25, 31.5, 40, 50, 63, 80, 100, 125, 160, 200]);
    expect(['1/3', '1/6', '1/12', '1/24'].map((spacing) => labels(spacing).length)).toEqual([31, 61, 121, 241]);
  });

  test('the third octave at 1 kHz runs from 891.25 to 1122.02 Hz, as in IEC 61260', () => {
    const { lowHz, highHz } = isoBands('1/3').find(({ hz }) => hz === 1000);
    expect([lowHz.toFixed(2), highHz.toFixed(2)]).toEqual(['891.25', '1122.02']);
  });

  test('meet at their edges, and lie within 1.3% of their labels', () => {
    const bands = isoBands('1/24');
    for (const [index, { hz, centreHz, lowHz }] of bands.entries()) {
      expect(Math.abs(hz / centreHz - 1)).toBeLessThan(0.013);
      if (index > 0) expect(lowHz).toBe(bands[index - 1].highHz);
    }
  });
});

describe('the smooth shape', () => {
  const sliders = fc.tuple(
    fc.integer({ min: -24, max: 24 }),
    fc.array(fc.constantFrom(-6, -6, -2.5, 0, 3, 6, 6), { minLength: 31, maxLength: 31 }),
  );

  test.each(SPACINGS.flatMap((layout) => [44100, 96000].map((rate) => [layout, rate])))(
    'at %s octave and %i Hz is within 0.5 dB of each slider, for neighbours up to 6 dB apart',
    (layout, rate) => {
      const holds = ([first, steps]) => {
        let level = first;
        const gainsDb = isoBands(layout).map((_, index) => (level = Math.max(-24, Math.min(24, level + steps[index]))));
        const response = measured({ layout, shape: 'smooth', gainsDb }, rate);
        isoBands(layout).forEach(({ hz }, index) => expect(Math.abs(response(hz) - gainsDb[index])).toBeLessThan(0.5));
      };
      fc.assert(fc.property(sliders, holds), { seed: 7, numRuns: 3 });
    },
  );

  test.each(SPACINGS)('at %s octave meets even a zigzag over the whole range', (layout) => {
    const gainsDb = isoBands(layout).map((_, index) => (index % 2 ? 24 : -24));
    const response = measured({ layout, shape: 'smooth', gainsDb });
    isoBands(layout).forEach(({ centreHz }, index) => expect(response(centreHz)).toBeCloseTo(gainsDb[index], 1));
  });

  test('has no ripple between equal sliders', () => {
    const response = measured({ layout: '1/3', shape: 'smooth', gainsDb: Array(31).fill(9) });
    for (const { highHz } of isoBands('1/3').slice(0, -1)) expect(response(highHz)).toBeCloseTo(9, 2);
  });

  test('meets the sliders that audio of 8 kHz reaches, and ignores the rest', () => {
    const gainsDb = isoBands('1/3').map((_, index) => (index % 2) * 6);
    const response = measured({ layout: '1/3', shape: 'smooth', gainsDb }, 8000);
    for (const [index, { hz }] of isoBands('1/3').entries()) {
      if (hz < 4000) expect(Math.abs(response(hz) - gainsDb[index])).toBeLessThan(0.5);
    }
  });
});

describe.each(SPACINGS)('one band of %s octave', (layout) => {
  const { lowHz, highHz } = isoBands(layout).find(({ hz }) => hz === 1000);
  const at = (share) => 1000 * (highHz / lowHz) ** share;

  test('in the peak shape has its full gain at the centre, and falls to the edges', () => {
    const response = measured(oneBand(layout, 'peak', 12));
    expect(response(1000)).toBeCloseTo(12, 1);
    for (const share of [-0.5, 0.5]) expect(response(at(share))).toBeLessThan(3);
    for (const share of [-1, 1]) expect(response(at(share))).toBeLessThan(1);
  });

  test('in the flat shape is even across the band, and leaves its neighbours alone', () => {
    const response = measured(oneBand(layout, 'flat', -12));
    for (const share of [-0.25, 0, 0.25]) expect(Math.abs(response(at(share)) + 12)).toBeLessThan(0.7);
    for (const share of [-1, 1]) expect(Math.abs(response(at(share)))).toBeLessThan(0.1);
  });
});

test.each(Object.values(THREE_BAND_PRESETS))('the preset "$name" sets bass, mid and treble', ({ gainsDb }) => {
  const response = measured({ layout: 'three-band', shape: 'smooth', gainsDb });
  const probes = [
    [30, 80],
    [500, 800],
    [5000, 16000],
  ];
  probes.forEach((band, index) => band.forEach((hz) => expect(response(hz)).toBeCloseTo(gainsDb[index], 1)));
});

describe.each(EQUALIZER_SHAPES)('in the %s shape', (shape) => {
  const next = random(3);
  const noise = signal(STEREO, 0.2, () => next() / 4);

  test('the curve that is drawn is the response that is measured', () => {
    const equalizer = { layout: '2/3', shape, gainsDb: isoBands('2/3').map(() => Math.round(next() * 12)) };
    const [response, cascade] = [measured(equalizer), designEqualizer(equalizer, 44100)];
    for (let hz = 20; hz < 21000; hz *= 1.37) expect(response(hz)).toBeCloseTo(responseDb(cascade, hz, 44100), 1);
  });

  test.each(EQUALIZER_LAYOUTS)('a flat equalizer (%s) changes no sample', (layout) => {
    const equalizer = { layout, shape, gainsDb: equalizerBands(layout).map(() => 0) };
    expect(sameSamples(processed(noise, STEREO, { equalizer }).output, noise)).toBe(true);
  });

  test.each([1000, 11025, 32000, 768000])('it stays stable at %i Hz with every slider at an end', (sampleRate) => {
    const gainsDb = isoBands('1/3').map((_, index) => (index % 3 ? 24 : -24));
    const effects = { equalizer: { layout: '1/3', shape, gainsDb }, limiter: 'off' };
    expect(peakOf(processed(noise, { sampleRate, channels: 2 }, effects).output)).toBeLessThan(40);
  });
});

test('any number of channels is filtered alike and apart, in blocks of any size', () => {
  const effects = { equalizer: oneBand('1', 'smooth', 6), limiter: 'off' };
  const [mono, five] = [1, 5].map((channels) => ({ sampleRate: 48000, channels }));
  const wave = (time, channel) => Math.sin(time * 5000 * (channel + 1));
  const { output } = processed(signal(five, 0.2, wave), five, effects, { blockFrames: [1, 777, 3] });
  for (let channel = 0; channel < 5; channel++) {
    const alone = processed(
      signal(mono, 0.2, (time) => wave(time, channel)),
      mono,
      effects,
    ).output;
    expect(
      sameSamples(
        output.filter((_, index) => index % 5 === channel),
        alone,
      ),
    ).toBe(true);
  }
});
