import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { hasLibebur128, libebur128 } from '../support/libebur128.ts';
import { amplitude, db, peakOf } from '../support/signals.ts';
import { magnitudeAt, processed, random, sameSamples, signal, sine, STEREO } from './signals.ts';

describe('the soft limiter', () => {
  const MONO = { sampleRate: 48000, channels: 1 };
  const levels = Array.from({ length: 1000 }, (_, index) => -60 + index / 10);
  const cases = [-3, -0.1, 1].flatMap((brickwallDb) => [0, 6, 18].map((boostDb) => ({ brickwallDb, boostDb })));
  const run = (samples, effects) => processed(Float32Array.from(samples), MONO, { ...effects, limiter: 'soft' });

  test.each(cases)('follows its curve and never folds back: boost $boostDb, brickwall $brickwallDb', (effects) => {
    const { output } = run(levels.map(amplitude), effects);
    const knee = effects.brickwallDb - 9;
    let reached = false;
    levels.forEach((level, index) => {
      const over = level + effects.boostDb - knee;
      const curve = over < 0 ? knee + over : knee + 1.017 * over - 0.025 * over ** 2;
      reached ||= curve >= effects.brickwallDb;
      expect(db(output[index])).toBeCloseTo(reached ? effects.brickwallDb : curve, 3);
      expect(output[index]).toBeGreaterThanOrEqual(output[index - 1] ?? 0);
    });
    expect(reached).toBe(true);
  });

  test('keeps the sign, keeps zero, and reports what it took off', () => {
    const { output, limiting } = run([0, 0.01, 2, -2], { brickwallDb: 0 });
    expect([...output]).toEqual([0, Math.fround(0.01), 1, -1]);
    expect(limiting).toEqual({ deepestDb: expect.closeTo(6.02, 2), frames: 2 });
  });
});

describe('the look-ahead limiter', () => {
  const next = random(5);
  const WAVES = {
    'white noise': () => next(),
    'a quarter of the rate at 45°': (time, channel, frame) => 1.41 * Math.sin((Math.PI / 2) * frame + Math.PI / 4),
    'a square wave': (time) => Math.sign(Math.sin(2 * Math.PI * 997 * time)),
    'lone clicks in one channel': (time, channel, frame) => (channel === 0 && frame % 1009 === 0 ? 30 * next() : 0.001),
    'bursts at half the rate': (time, channel, frame) => (frame % 2 ? 1 : -1) * (frame % 5003 < 70 ? 20 : 0.4),
    'noise that swells by 60 dB': (time, channel, frame) => next() * amplitude(-30 + (frame % 3001) / 50),
    'a sweep': (time, channel, frame) => Math.sin(frame ** 2 / 9000 + channel),
  };
  const SHAPES = [
    [44100, 2, -0.1, 0],
    [48000, 1, -3, 18],
    [8000, 3, 1, 6],
    [96000, 2, -1, 12],
    [192000, 6, -0.1, 6],
  ];

  test.skipIf(!hasLibebur128).each(Object.keys(WAVES))('holds the brickwall for %s, as libebur128 has it', (name) => {
    for (const [sampleRate, channels, brickwallDb, boostDb] of SHAPES) {
      const shape = { sampleRate, channels };
      const { output } = processed(signal(shape, 20000 / sampleRate, WAVES[name]), shape, { brickwallDb, boostDb });
      expect(Math.abs(libebur128(output, shape).truePeakDb - brickwallDb)).toBeLessThan(0.05);
    }
  });

  test.skipIf(!hasLibebur128)('leaves every sample alone if the true peak is just under the brickwall', () => {
    for (const sampleRate of [44100, 96000, 192000]) {
      const shape = { sampleRate, channels: 2 };
      const noise = signal(shape, 0.3, (time) => next() * Math.sin((Math.PI * time) / 0.3));
      const factor = amplitude(-1.01 - libebur128(noise, shape).truePeakDb);
      const input = noise.map((sample) => sample * factor);
      const { output, limiting } = processed(input, shape, { brickwallDb: -1 });
      expect(sameSamples(output, input)).toBe(true);
      expect(limiting).toEqual({ deepestDb: 0, frames: 0 });
    }
  });

  test('works only around a peak, on all channels alike, and says how much', () => {
    const input = signal(STEREO, 2, (time, channel, frame) => (frame === 22050 && channel === 0 ? 4 : 0.25));
    const { output, limiting } = processed(input, STEREO, { brickwallDb: 0 });
    const changed = [...output.keys()].filter((index) => output[index] !== input[index]).map((index) => index / 88200);
    expect(changed[0]).toBeGreaterThan(0.49);
    expect(changed.at(-1)).toBeLessThan(0.9);
    expect(output[44100]).toBeCloseTo(1, 1);
    expect(output[44101] / input[44101]).toBeCloseTo(output[44100] / input[44100], 6);
    expect(limiting.deepestDb).toBeCloseTo(12.04, 0);
    expect(limiting.frames / (changed.length / 2)).toBeCloseTo(1, 2);
  });

  test('turns a bass note down without distorting it', () => {
    const shape = { sampleRate: 48000, channels: 1 };
    const steady = processed(sine(shape, 2, 30, 0), shape, { boostDb: 12 }).output.subarray(24000, 72000);
    expect(db(peakOf(steady))).toBeCloseTo(-0.1, 1);
    expect(db(magnitudeAt(steady, 90, 48000) / magnitudeAt(steady, 30, 48000))).toBeLessThan(-80);
  });

  test('keeps the timing and the length of any stream, whatever its blocks', () => {
    const streams = fc.record({
      sampleRate: fc.constantFrom(1000, 8000, 44100, 192000, 768000),
      channels: fc.integer({ min: 1, max: 7 }),
      frames: fc.oneof(fc.integer({ min: 0, max: 40 }), fc.integer({ min: 0, max: 9000 })),
      blockFrames: fc.array(fc.integer({ min: 1, max: 3000 }), { minLength: 1, maxLength: 3 }),
    });
    const holds = ({ frames, blockFrames, ...shape }) => {
      const input = signal(shape, frames / shape.sampleRate, () => 3 * next());
      const { output, limiting } = processed(input, shape, {}, { blockFrames });
      expect(sameSamples(output.map(Math.sign), input.map(Math.sign))).toBe(true);
      expect(sameSamples(output, processed(input, shape, {}, { blockFrames: [9000] }).output)).toBe(true);
      expect(peakOf(output)).toBeLessThan(amplitude(-0.0999));
      expect(limiting.frames).toBeLessThanOrEqual(frames);
    };
    fc.assert(fc.property(streams, holds), { seed: 11, numRuns: 60 });
  });
});
