import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { ChannelPairs, CHUNK_FRAMES, unpacker } from '../../src-main/analysis/channel-pairs.ts';
import { designBank, FilterBank } from '../../src-main/analysis/filter-bank.ts';
import { Kernel } from '../../src-main/analysis/kernel.ts';
import { designInterpolator, oversampling, PeakFinder } from '../../src-main/analysis/peak-finder.ts';
import { designResampler, Resampler } from '../../src-main/analysis/resampler.ts';
import { kWeighting, replayGain1Rate } from '../../src-main/analysis/weighting-filters.ts';
import { FLOAT32 } from '../../src-main/base/pcm-format.ts';
import { analyzer, expectNear } from '../support/measuring.ts';
import { interleave, musicLike, seeded } from '../support/signals.ts';
import * as reference from './references.ts';

const kernel = new Kernel();
const check = (numRuns, ...property) => fc.assert(fc.property(...property), { seed: 1770, numRuns });

const anySeed = fc.nat(1e6);
const anyChannelCount = fc.oneof(
  { weight: 4, arbitrary: fc.integer({ min: 1, max: 8 }) },
  { weight: 1, arbitrary: fc.integer({ min: 9, max: 64 }) },
);
const anyRate = fc.oneof(
  fc.constantFrom(...reference.PUBLISHED_RATES, 88200, 96000, 192000, 768000),
  fc.integer({ min: 8000, max: 768000 }),
);
const anyCuts = fc.array(fc.oneof(fc.integer({ min: 1, max: 40 }), fc.integer({ min: 1, max: CHUNK_FRAMES })), {
  minLength: 1,
  maxLength: 6,
});

/** Smooth, rough, clipped and sparse signals, which try the true-peak bounds from all sides. */
function signal(seed, frames) {
  const random = seeded(seed);
  const [kind, level, speed] = [Math.floor(random() * 4), 0.2 + random(), random() ** 2 * Math.PI];
  const wave = (index) => Math.sin(index * speed + seed) * (0.5 + index / frames / 2);
  const shapes = [
    wave,
    () => random() * 2 - 1,
    (index) => Math.max(-1, Math.min(1, 3 * wave(index))),
    () => (random() < 0.01 ? random() - 0.5 : 0),
  ];
  return Float32Array.from({ length: frames }, (_, index) => level * shapes[kind](index));
}

function signals(seed, channels, frames) {
  return Array.from({ length: channels }, (_, channel) => signal(seed + channel, frames));
}

function* chunks(frames, cuts) {
  for (let start = 0, index = 0; start < frames; start += cuts[index++ % cuts.length]) {
    yield [start, Math.min(cuts[index % cuts.length], frames - start)];
  }
}

function newPairs(channels, historyFrames = 12) {
  kernel.releaseAll();
  return new ChannelPairs(kernel, channels, historyFrames);
}

const indexOf = (pairs, channel, frame) => pairs.addresses[channel >> 1] / 4 + frame * 2 + (channel & 1);

function feed(stage, pairs, channels, cuts) {
  for (const [start, count] of chunks(channels[0].length, cuts)) {
    for (const [channel, samples] of channels.entries()) {
      for (let frame = 0; frame < count; frame++)
        kernel.floats[indexOf(pairs, channel, frame)] = samples[start + frame];
    }
    stage.process(count);
    pairs.advance(count);
  }
  stage.finish?.();
}

test('K-weighting at 48 kHz has the coefficients of ITU-R BS.1770', () => {
  const { gain, sections, highPassPoles } = kWeighting(48000);
  const actual = [gain, ...sections[0].zeros.map((value) => value * gain), ...sections[0].poles, ...highPassPoles];
  const tables = [
    1.53512485958697, -2.69169618940638, 1.19839281085285, -1.69065929318241, 0.73248077421585, -1.99004745483398,
    0.99007225036621,
  ];
  tables.forEach((value, index) => expectNear(actual[index], value, 1e-9));
});

test('integers of any width, sign and byte order are unpacked as Buffer reads them', () => {
  const anyEncoding = fc.record({
    kind: fc.constantFrom('signed', 'unsigned'),
    bytes: fc.integer({ min: 1, max: 4 }),
    bigEndian: fc.boolean(),
  });
  check(
    150,
    anySeed,
    anyChannelCount,
    anyEncoding,
    fc.integer({ min: 1, max: 33 }),
    (seed, channels, encoding, frames) => {
      const random = seeded(seed);
      const bytes = Buffer.from(Array.from({ length: frames * channels * encoding.bytes }, () => random() * 256));
      const pairs = newPairs(channels);
      unpacker(kernel, { sampleRate: 48000, channels, channelMask: 0, encoding }, pairs)(kernel.store(bytes), frames);

      const read = `read${encoding.kind === 'signed' ? 'Int' : 'UInt'}${encoding.bigEndian ? 'BE' : 'LE'}`;
      const fullScale = 2 ** (encoding.bytes * 8 - 1);
      const slots = Array.from({ length: frames * (channels + (channels % 2)) }, (_, slot) => [
        Math.floor(slot / frames),
        slot % frames,
      ]);
      const expected = slots.map(([channel, frame]) => {
        if (channel === channels) return 0;
        const value = bytes[read]((frame * channels + channel) * encoding.bytes, encoding.bytes);
        return Math.fround(value / fullScale - (encoding.kind === 'signed' ? 0 : 1));
      });
      expect(slots.map(([channel, frame]) => kernel.floats[indexOf(pairs, channel, frame)])).toEqual(expected);
    },
  );
});

test('floats are unpacked as they are, and those that are no samples are silenced and reported', () => {
  const anySample = fc.oneof(
    { weight: 30, arbitrary: fc.float({ min: -4, max: 4, noNaN: true }) },
    { weight: 1, arbitrary: fc.constantFrom(NaN, Infinity, -1e30) },
  );
  check(
    150,
    fc.integer({ min: 1, max: 5 }),
    fc.boolean(),
    fc.array(anySample, { minLength: 5, maxLength: 40 }),
    (channels, bigEndian, values) => {
      const frames = Math.floor(values.length / channels);
      const bytes = Buffer.from(Float32Array.from([...values, ...Array(8).fill(NaN)]).buffer);
      const pairs = newPairs(channels);
      const unpack = unpacker(
        kernel,
        { sampleRate: 48000, channels, channelMask: 0, encoding: { ...FLOAT32, bigEndian } },
        pairs,
      );
      const given = values.slice(0, frames * channels);
      expect(unpack(kernel.store(bigEndian ? bytes.swap32() : bytes), frames)).toBe(
        given.some((value) => !(Math.abs(value) <= 4)),
      );
      const unpacked = given.map(
        (_, index) => kernel.floats[indexOf(pairs, index % channels, Math.floor(index / channels))],
      );
      expect(unpacked).toEqual(given.map((value) => (Math.abs(value) <= 4 ? value : 0)));
    },
  );
});

test('both filters give the energy of the direct forms in doubles, within 0.001 dB', () => {
  const sinkOf = (stretch) => ({
    energies: [],
    periodFrames: stretch * 2,
    parts: 2,
    add(address, count) {
      this.energies.push(...new Float64Array(kernel.bytes.buffer, address, count));
    },
  });
  check(80, anySeed, anyChannelCount, anyRate, anyCuts, (seed, count, rate, cuts) => {
    const channels = signals(seed, count, 3000);
    const weights = channels.map((_, channel) => [1, 1.41, 0][channel % 3]);
    const pairs = newPairs(count);
    const sinks = { k: sinkOf(1000), rg1: sinkOf(750) };
    feed(new FilterBank(kernel, designBank(rate), pairs, weights, sinks), pairs, channels, cuts);

    const compare = (sink, stretch, filtered, shares) => {
      const energyOf = (start, end) =>
        filtered.reduce((sum, samples, channel) => sum + shares[channel] * reference.energy(samples, start, end), 0);
      expect(sink.energies).toHaveLength(3000 / stretch);
      for (let index = 0; index < 3000 / stretch; index++) {
        const expected = energyOf(index * stretch, (index + 1) * stretch);
        expectNear(sink.energies[index] / expected, 1, 2.3e-4 + 1e-9 / expected, `${rate} Hz`);
      }
    };
    compare(
      sinks.k,
      1000,
      channels.map((samples) => reference.kWeighted(samples, rate)),
      weights,
    );
    compare(
      sinks.rg1,
      750,
      channels.map((samples) => reference.rg1Weighted(samples, replayGain1Rate(rate))),
      channels.map(() => 1),
    );
  });
});

test('digital silence never lets a filter decay into denormals', () => {
  for (const rate of reference.PUBLISHED_RATES) {
    const pairs = newPairs(2);
    const [sections, state, sums] = [
      kernel.store(designBank(rate).coefficients),
      kernel.allocate(144),
      kernel.allocate(16),
    ];
    kernel.floats.fill(1, indexOf(pairs, 0, 0), indexOf(pairs, 0, 1));
    kernel.run.weigh(pairs.addresses[0], 2000, sections, state, sums);
    pairs.fillWithSilence(1);
    for (let round = 0; round < 200; round++) kernel.run.weigh(pairs.addresses[0], 2000, sections, state, sums);
    const values = [
      ...kernel.floats.subarray(state / 4, state / 4 + 36),
      ...kernel.floats.subarray(sums / 4, sums / 4 + 4),
    ];
    expect(values.filter((value) => value !== 0 && Math.abs(value) < 1e-32)).toEqual([]);
    expect(Math.max(...values.map(Math.abs))).toBeLessThan(1e-6);
  }
});

test('skipping blocks never changes a peak', () => {
  check(
    200,
    anySeed,
    anyChannelCount,
    anyRate,
    anyCuts,
    fc.integer({ min: 1, max: 1500 }),
    (seed, count, rate, cuts, frames) => {
      const channels = signals(seed, count, Math.ceil(frames / Math.sqrt(count)));
      const pairs = newPairs(count);
      const peaks = new PeakFinder(kernel, designInterpolator(rate), pairs);
      feed(peaks, pairs, channels, cuts);
      expect(peaks.samplePeak).toBe(Math.max(...channels.map(reference.samplePeak)));
      expectNear(
        peaks.truePeak,
        Math.max(...channels.map((samples) => reference.truePeak(samples, oversampling(rate)))),
        2e-6,
      );
    },
  );
});

test('the resampler gives every frame of the plain polyphase filter', () => {
  check(
    60,
    anySeed,
    fc.integer({ min: 1, max: 5 }),
    fc.oneof(anyRate, fc.integer({ min: 1000, max: 8000 })),
    anyCuts,
    (seed, count, rate, cuts) => {
      const design = designResampler(rate, replayGain1Rate(rate));
      const channels = signals(seed, count, 2500);
      const input = newPairs(count, design.taps);
      const output = new ChannelPairs(kernel, count, 1);
      const results = channels.map(() => []);
      const collect = (frames) =>
        results.forEach((result, channel) => {
          for (let frame = 0; frame < frames; frame++) result.push(kernel.floats[indexOf(output, channel, frame)]);
        });
      feed(new Resampler(kernel, design, input, output, collect), input, channels, cuts);
      for (const [channel, samples] of channels.entries()) {
        const expected = reference.resampled(samples, design);
        expect(results[channel]).toHaveLength(expected.length);
        expect(reference.samplePeak(expected.map((value, index) => value - results[channel][index]))).toBeLessThan(
          5e-6,
        );
      }
    },
  );
});

test('a whole measurement is that of the references, however the stream is cut', () => {
  check(
    25,
    anySeed,
    fc.constantFrom(1, 2, 3, 9),
    fc.constantFrom(...reference.PUBLISHED_RATES),
    anyCuts,
    (seed, count, rate, cuts) => {
      const channels = Array.from({ length: count }, (_, channel) =>
        musicLike({ seed: seed + channel, rate, seconds: 1.5 }),
      );
      const samples = interleave(channels);
      const meter = analyzer.start({ sampleRate: rate, channels: count, channelMask: 0, encoding: FLOAT32 });
      for (const [start, frames] of chunks(channels[0].length, cuts))
        meter.push(samples.subarray(start * count, (start + frames) * count));
      const measured = meter.finish();
      expectNear(measured.loudnessSingle, reference.gatedLoudness(reference.blockPowers(channels, rate)), 0.005);
      expectNear(measured.rg1GainDb, reference.rg1Gain(reference.rg1Bins(channels, rate)), 0.01);
      expect(measured.samplePeak).toBe(Math.max(...channels.map(reference.samplePeak)));
      expect(measured.durationSeconds).toBe(channels[0].length / rate);
    },
  );
});
