import { describe, expect, test } from 'vitest';
import { EffectChain } from '../../src-main/effects/chain.ts';
import { Quantizer } from '../../src-main/effects/quantizer.ts';
import { effectsSchema } from '../../src-shared/effects-schema.ts';
import { DEFAULT_EFFECTS } from '../../src-shared/effects.ts';
import { db, peakOf } from '../support/signals.ts';
import { magnitudeAt, processed, sameSamples, signal, sine, STEREO } from './signals.ts';

const MONO = { sampleRate: 48000, channels: 1 };
const tone = (gainsDb) => ({ layout: 'three-band', shape: 'smooth', gainsDb });

test('gain and boost add up', () => {
  const { output } = processed(sine(MONO, 0.1, 1000, -20), MONO, { boostDb: 4 }, { gainDb: -7.5 });
  expect(db(peakOf(output))).toBeCloseTo(-23.5, 4);
});

test.each(['lookahead', 'soft'])('the %s limiter comes after the equalizer, the gain and the boost', (limiter) => {
  const effects = { equalizer: tone([0, 12, 0]), boostDb: 6, limiter, brickwallDb: -2 };
  const { output } = processed(sine(MONO, 0.2, 600, -15), MONO, effects, { gainDb: 6 });
  expect(db(peakOf(output))).toBeCloseTo(-2, 1);
});

test('samples that are no numbers become silence, and do not poison what follows', () => {
  const clean = sine(STEREO, 0.1, 440, -3).fill(0, 100, 103);
  const broken = clean.slice();
  broken.set([NaN, Infinity, -1e30], 100);
  const effects = { equalizer: tone([6, 0, 3]) };
  expect(sameSamples(processed(broken, STEREO, effects).output, processed(clean, STEREO, effects).output)).toBe(true);
});

test('two chains can take turns in one thread', () => {
  const input = sine(STEREO, 0.1, 100, 0);
  const effects = { ...DEFAULT_EFFECTS, equalizer: tone([6, 0, 3]) };
  const [first, second] = [0, 9].map((gainDb) => new EffectChain(STEREO, effects, gainDb));
  const head = [...first.process(input.slice(0, 4000))];
  second.process(input.slice());
  const output = [...head, ...first.process(input.slice(4000)), ...first.flush()];
  expect(sameSamples(output, processed(input, STEREO, effects).output)).toBe(true);
});

test.each([
  [{ boostDb: 18.5 }, 'Boost must be from 0 to 18 dB, not 18.5.'],
  [{ boostDb: -1 }, 'Boost must be from 0 to 18 dB, not -1.'],
  [{ brickwallDb: 1.1 }, 'Brickwall must be from -3 to 1 dB, not 1.1.'],
  [{ equalizer: tone([0, -25, 0]) }, 'Mid must be from -24 to 24 dB, not -25.'],
  [{ equalizer: tone([0, 0]) }, 'This equalizer has 3 bands, not 2.'],
])('%j is refused by the chain and by the schema', (effects, message) => {
  const build = () => new EffectChain(STEREO, { ...DEFAULT_EFFECTS, ...effects }, 0);
  expect(build).toThrow(expect.objectContaining({ kind: 'usage', message }));
  expect(effectsSchema.safeParse(effects).error.issues[0].message).toBe(message);
});

describe('quantizing', () => {
  test('to 16 bits adds triangular dither: the error has a power of a quarter of a step squared, and no bias', () => {
    for (const steps of [0.001, 0.25, 0.5]) {
      const errors = [...new Quantizer(16).process(new Float32Array(100_000).fill(steps / 32768))].map(
        (n) => n - steps,
      );
      expect(errors.reduce((sum, error) => sum + error) / errors.length).toBeCloseTo(0, 2);
      expect(errors.reduce((sum, error) => sum + error ** 2, 0) / errors.length).toBeCloseTo(0.25, 2);
    }
  });

  test('keeps a tone that is smaller than one step, free of harmonics', () => {
    const steps = new Quantizer(16).process(sine(MONO, 2, 1000, -100));
    const levelAt = (hz) => db((2 * magnitudeAt(steps, hz, 48000)) / steps.length / 32768);
    expect(levelAt(1000)).toBeCloseTo(-100, 0);
    expect(levelAt(3000)).toBeLessThan(-130);
  });

  test.each([8, 16, 24])('leaves samples that have %i bits already as they are, silence too', (bits) => {
    const fullScale = 2 ** (bits - 1);
    const steps = signal(MONO, 0.3001, (time, channel, frame) =>
      time < 0.2 ? ((frame * 7919) % (2 * fullScale)) - fullScale : 0,
    );
    const stored = new Quantizer(bits).process(steps.map((step) => step / fullScale));
    expect(
      sameSamples(
        steps,
        [...stored].map((word) => word >> (stored.BYTES_PER_ELEMENT * 8 - bits)),
      ),
    ).toBe(true);
  });

  test.each([16, 24, 32])('to %i bits cuts off what is too loud, and counts it', (bits) => {
    const quantizer = new Quantizer(bits);
    const stored = quantizer.process(Float32Array.of(1.5, -1.5, 1e9, 0.5, -1));
    const fullScale = 2 ** (stored.BYTES_PER_ELEMENT * 8 - 1);
    expect([...stored].map((word) => word / fullScale)).toEqual([1, -1, 1, 0.5, -1].map((n) => expect.closeTo(n, 3)));
    expect(quantizer.clippedSamples).toBe(3);
  });
});
