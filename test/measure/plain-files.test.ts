import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { findPlainLayout } from '../../src-main/audio/plain-layout.ts';
import { bufferSource } from '../../src-main/base/byte-source.ts';
import { scratch } from '../support/files.ts';
import { encode, expectNear, fileOf, measure, taskContext } from '../support/measuring.ts';
import { musicLike, riffChunk, sine, waveBytes, writeWave } from '../support/signals.ts';

const folder = scratch();
const at = (name) => join(folder, name);
const noise = writeWave(
  at('noise.wav'),
  [1, 2, 3].map((seed) => musicLike({ seed, seconds: 0.7, rate: 44100 })),
  { rate: 44100, mask: 0x7 },
);
const tone = Array(2).fill(sine({ db: -20 }));
const direct = (path, context = taskContext()) => measure(path, { ffmpeg: at('no-such-ffmpeg'), context });

test.each([
  ...['u8', 's16le', 's24le', 's32le', 'f32le', 'f64le'].map((codec) => ['wav', codec, []]),
  ...['s8', 's16be', 's16le', 's24be', 's32be', 'f32be', 'f64be'].map((codec) => ['aiff', codec, ['-ac', '2']]),
  ['wav', 's24le', ['-rf64', 'always']],
  ['wav', 's16le', ['-ac', '1']],
  ['w64', 's24le', ['-ac', '2']],
])('.%s in %s %j is read without ffmpeg, to the figures that ffmpeg gives', async (extension, codec, args) => {
  const path = encode(noise, at(`plain.${extension}`), '-c:a', `pcm_${codec}`, ...args);
  const [read, decoded] = [await direct(path), await measure(encode(path, at('decoded.mka'), '-c:a', 'pcm_f32le'))];
  for (const figure of [
    'durationSeconds',
    'sampleRate',
    'channels',
    'samplePeak',
    'truePeak',
    'loudnessSingle',
    'rg1GainDb',
  ]) {
    expectNear(read[figure], decoded[figure], 1e-5, figure);
  }
});

test.each([0, 0xffffffff, 0x7ffff000])('a WAV whose writer left a size of %i is read to its end', async (dataSize) => {
  expect(await direct(fileOf('streamed.wav', waveBytes(tone, { dataSize })))).toMatchObject({
    durationSeconds: 1,
    damage: null,
  });
});

test('chunks behind the samples are not taken for audio', async () => {
  const tag = riffChunk('id3 ', Buffer.alloc(999, 0x7f));
  expect(await direct(fileOf('tagged.wav', waveBytes(tone), tag))).toEqual(
    await direct(fileOf('bare.wav', waveBytes(tone))),
  );
  for (const tail of ['', tag]) {
    const measured = await direct(fileOf('none.wav', waveBytes([new Float32Array(0)]), tail));
    expect(measured).toMatchObject({
      durationSeconds: 0,
      tooShort: true,
      loudnessDual: null,
      samplePeak: 0,
      damage: null,
    });
  }
});

test.each(['wav', 'aiff'])('.%s that is cut short, even in mid-frame, is damaged', async (extension) => {
  const path = encode(fileOf('whole.wav', waveBytes(tone)), at(`cut.${extension}`));
  truncateSync(path, 144_101);
  const measured = await direct(path);
  expect(measured.damage).toBe('0.25 of the 1.00 seconds that the header promises are missing.');
  expectNear(measured.loudnessSingle, -20, 0.05);
});

test('samples that are not numbers count as silence and as damage', async () => {
  const spoilt = tone[0].with(100, NaN).with(200, Infinity);
  const measured = await direct(fileOf('nan.wav', waveBytes([spoilt, tone[1]])));
  expect(measured.damage).toMatch(/not numbers/);
  expectNear(measured.loudnessSingle, -20, 0.05);
  expectNear(measured.samplePeak, 0.1, 1e-6);
});

test('a size that wrapped round at 4 GB is made whole', () => {
  const header = waveBytes([new Float32Array(0)], { dataSize: 4000 });
  const file = { ...bufferSource(header), size: header.length + 2 ** 32 + 4000 };
  expect(findPlainLayout(file).declaredBytes).toBe(2 ** 32 + 4000);
});

test('memory does not grow with the length of a track, and progress comes in seconds', async () => {
  const rate = 8000;
  const lengthy = (hours) => {
    const path = fileOf('long.wav', waveBytes([sine({ rate })], { rate, dataSize: 0 }));
    truncateSync(path, 44 + hours * 3600 * rate * 4);
    return path;
  };
  const inUse = () => process.memoryUsage().arrayBuffers + process.memoryUsage().heapUsed;
  const [reports, path] = [[], lengthy(3)];
  const before = inUse();
  const measured = await direct(
    path,
    taskContext({ progress: (seconds) => reports.push({ seconds, grown: inUse() - before }) }),
  );
  expect(measured.durationSeconds).toBe(3 * 3600);
  expect(measured.histograms.length).toBeLessThan(100);
  expect(reports.length).toBeGreaterThan(0);
  for (const { seconds, grown } of reports) {
    expect(seconds).toBeLessThanOrEqual(3 * 3600);
    // The samples come to 345 MB.
    expect(grown).toBeLessThan(70e6);
  }
});
