import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openDecoder } from '../../src-main/audio/open-decoder.ts';
import { openPcm } from '../../src-main/audio/pcm-stream.ts';
import { scratch } from '../support/files.ts';
import { DECODERS, encode, expectNear, fileOf, taskContext } from '../support/measuring.ts';
import { concatenate, faded, interleave, musicLike, peakOf, sine, writeWave } from '../support/signals.ts';

const folder = scratch();
const at = (name) => join(folder, name);
const channels = [1, 2].map((seed) => musicLike({ seed, seconds: 3 }));
const lossless = encode(writeWave(at('noise.wav'), channels), at('noise.wv'));
const expectSame = (actual, expected) =>
  expect(Buffer.from(actual.buffer).equals(Buffer.from(expected.buffer))).toBe(true);

describe.each(DECODERS)('with %s', (ffmpeg) => {
  const readAll = (path, options = {}) => drain((context) => openPcm(path, { ffmpeg, context, ...options }));
  /** As a link of a chain, or a file whose format changes, is decoded. */
  const readConverted = (path, shape) =>
    drain(async (context) => (await openDecoder(ffmpeg, { path, ...shape }, context)).decoder);

  async function drain(open) {
    const context = taskContext();
    const stream = await open(context);
    const [block, blocks] = [new Float32Array(10_007), []];
    for (let frames; (frames = await stream.read(block)) > 0;)
      blocks.push(block.slice(0, frames * stream.format.channels));
    await stream.close();
    expect(context.running.size).toBe(0);
    return { ...stream.format, samples: concatenate(...blocks) };
  }

  test('every sample comes through, in blocks of any size', async () => {
    const { sampleRate, samples } = await readAll(lossless);
    expect(sampleRate).toBe(48000);
    expectSame(samples, interleave(channels));
  });

  test('a start and a duration are exact, and a start beyond the end gives nothing', async () => {
    const { samples } = await readAll(lossless, { startSeconds: 1.25, durationSeconds: 0.5 });
    expectSame(samples, interleave(channels).slice(2 * 60000, 2 * 84000));
    expect((await readAll(at('noise.wav'), { startSeconds: 9 })).samples).toHaveLength(0);
  });

  test('mono becomes stereo at its full level, at the rate asked for', async () => {
    const path = writeWave(at('mono.wav'), [faded(sine({ db: -20, rate: 22050 }), 200)], { rate: 22050 });
    const stream = await readConverted(path, { sampleRate: 48000, channels: 2 });
    expect(stream).toMatchObject({ sampleRate: 48000, channels: 2 });
    expectNear(stream.samples.length / 2, 48000, 40);
    expectNear(peakOf(stream.samples), 0.1, 0.001);
  });

  test('surround sound that is asked for as it is keeps its layout', async () => {
    const quad = [1, 2, 3, 4].map((seed) => musicLike({ seed, seconds: 0.1 }));
    const stream = await readConverted(writeWave(at('quad.wav'), quad, { mask: 0x33 }), { channels: 4 });
    expect(stream.channelMask).toBe(0x33);
    expectSame(stream.samples, interleave(quad));
  });

  test('a chained Ogg file plays on through its links, and can be entered in a later one', async () => {
    const link = (db, rate) =>
      readFileSync(encode(writeWave(at('link.wav'), [faded(sine({ db, rate }), 400)], { rate }), at('link.oga')));
    const path = fileOf('chain.oga', link(-40, 48000), link(-20, 24000));
    expectNear((await readAll(path)).samples.length, 96000, 40);
    const { samples } = await readAll(path, { startSeconds: 1.25, durationSeconds: 0.5 });
    expect(samples).toHaveLength(24000);
    expectNear(peakOf(samples.subarray(0, 100)), 0.1, 0.001);
  });

  test('closing early ends the decoder', async () => {
    const context = taskContext();
    await (await openPcm(lossless, { ffmpeg, context })).close();
    expect(context.running.size).toBe(0);
    expect(() => process.kill(context.started[0], 0)).toThrow(/ESRCH/);
  });

  test('a file that is missing or is not audio fails with the cause', async () => {
    await expect(readAll(at('missing.flac'))).rejects.toMatchObject({
      kind: 'failed',
      message: 'There is no such file or folder.',
    });
    await expect(readAll(fileOf('text.flac', 'Not music.'))).rejects.toMatchObject({
      kind: 'failed',
      message: expect.stringMatching(/decode/),
    });
  });
});
