import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { toDb } from '../../src-shared/decibels.ts';
import { copyInto, RICH, scratch } from '../support/files.ts';
import { lacks } from '../support/judges.ts';
import { DECODERS, encode, expectNear, fileOf, measure, taskContext } from '../support/measuring.ts';
import { faded, musicLike, sine, writeDsf, writeWave } from '../support/signals.ts';

const folder = scratch();
const at = (name) => join(folder, name);
const tone = faded(sine({ db: -20, seconds: 2 }), 480);
const source = writeWave(at('source.wav'), [tone, tone]);

test.each([
  ['flac', 0.02, '-sample_fmt', 's16'],
  ['24.flac', 0.02],
  ['oga', 0.02],
  ['alac.m4a', 0.02, '-c:a', 'alac'],
  ['wv', 0.02],
  ['tta', 0.02],
  ['mka', 0.02, '-c:a', 'flac'],
  ['caf', 0.02],
  ['au', 0.02],
  ['adpcm.wav', 0.2, '-c:a', 'adpcm_ms'],
  ['mp3', 0.2, '-b:a', '320k'],
  ['mp2', 0.2],
  ['m4a', 0.2],
  ['aac', 0.2],
  ['ac3', 0.2],
  ['ogg', 0.3],
  ['opus', 0.2],
  ['webm', 0.2],
  ['wma', 0.3],
  ['spx', 1.5, '-ar', '32000'],
])(
  'a tone of -20 LUFS as .%s measures that within %f LU, with one run of ffmpeg',
  async (extension, tolerance, ...args) => {
    const context = taskContext();
    const measured = await measure(encode(source, at(`tone.${extension}`), ...args), { context });
    expect(measured).toMatchObject({
      channels: 2,
      sampleRate: extension === 'spx' ? 32000 : 48000,
      damage: null,
      tooShort: false,
    });
    expectNear(measured.loudnessSingle, -20, tolerance);
    expectNear(measured.durationSeconds, 2, tolerance < 0.1 ? 0 : 0.06);
    expect(context.started).toHaveLength(1);
  },
);

test.skipIf(lacks('mpcenc'))('Musepack is measured', async () => {
  execFileSync('mpcenc', ['--silent', encode(source, at('for-mpc.wav')), at('tone.mpc')]);
  expectNear((await measure(at('tone.mpc'))).loudnessSingle, -20, 0.2);
});

test('files loaded with every kind of tag are measured, and none is damaged', async () => {
  for (const name of readdirSync(RICH)) {
    const measured = await measure(join(RICH, name));
    expect(measured.damage, name).toBeNull();
    expect(measured.loudnessDual, name).toBeGreaterThan(-30);
  }
});

test.each([2822400, 11289600, 3072000])(
  'DSD at %i Hz has the levels of its tone, without its ultrasonic noise',
  async (bitRate) => {
    const measured = await measure(writeDsf(at(`${bitRate}.dsf`), { db: -30, seconds: 0.6, bitRate }));
    const pcm = await measure(writeWave(at('for-dsd.wav'), Array(2).fill(sine({ db: -30, seconds: 0.6 }))));
    expect(measured).toMatchObject({ sampleRate: bitRate / 8, damage: null });
    expectNear(measured.loudnessSingle, -30, 0.1);
    expectNear(measured.rg1GainDb, pcm.rg1GainDb, 0.1);
    expectNear(measured.durationSeconds, 0.6, 0.02);
  },
);

describe.each(DECODERS)('with %s', (ffmpeg) => {
  test.each([
    ['5.1', 0x3f, 'flac', [0, 0, 0, -Infinity, 1.49, 1.49]],
    ['7.1', 0x63f, 'flac', [0, 0, 0, -Infinity, 0, 0, 1.49, 1.49]],
    ['2.1', 0xb, 'wv', [0, 0, -Infinity]],
    ['5.1', 0x3f, 'ogg', [0, 0, 0, -Infinity, 1.49, 1.49]],
  ])('%s (mask %i) as .%s is weighted by its layout', async (name, mask, extension, weightsDb) => {
    const levels = weightsDb.map((_, channel) => -30 + channel * 2);
    const path = writeWave(
      at('layout.wav'),
      levels.map((db) => sine({ db })),
      { mask },
    );
    const power = levels.reduce((sum, db, channel) => sum + 10 ** ((db + weightsDb[channel]) / 10) / 2, 0);
    const measured = await measure(encode(path, at(`${name}.${extension}`)), { ffmpeg });
    expectNear(measured.loudnessSingle, 10 * Math.log10(power), extension === 'ogg' ? 0.25 : 0.02);
  });

  test('64 channels that name no layout all count', async () => {
    const path = writeWave(at('64.wav'), Array(64).fill(sine({ db: -30, seconds: 0.5 })));
    const measured = await measure(encode(path, at('64.w64'), '-c:a', 'pcm_f32le'), { ffmpeg });
    expect(measured.channels).toBe(64);
    expectNear(measured.loudnessSingle, -30 + 10 * Math.log10(32), 0.02);
  });

  test('a lossless file gives exactly the figures of its samples', async () => {
    const wave = encode(
      writeWave(
        at('noise.wav'),
        [1, 2].map((seed) => musicLike({ seed, seconds: 3.3 })),
      ),
      at('noise16.wav'),
    );
    const [direct, decoded] = [await measure(wave), await measure(encode(wave, at('noise.flac')), { ffmpeg })];
    expect(decoded).toEqual(direct);
  });

  test.skipIf(process.platform === 'win32')('no name is taken for an option, a protocol or a filter', async () => {
    const mp3 = encode(source, at('named.mp3'));
    for (const name of ['-i.mp3', 'concat:a|b.mp3', `it's "a,b;c[d]=e\\f" 100%d.mp3`, '音楽 🎵\né.mp3 ']) {
      const context = taskContext();
      // The trailing tag makes ffmpeg open a range of the file.
      const path = fileOf(name, readFileSync(mp3), name.startsWith('-') ? '' : 'TAG'.padEnd(128));
      expectNear((await measure(path, { ffmpeg, context })).durationSeconds, 2, 0.001, name);
      expect(context.started, name).toHaveLength(1);
    }
  });
});

test.each(['mp3', 'm4a'])('a full-scale square wave as .%s peaks above 1', async (extension) => {
  const square = sine({ hz: 440, degrees: 1 }).map(Math.sign);
  const measured = await measure(encode(writeWave(at('square.wav'), [square, square]), at(`square.${extension}`)));
  expect(measured.samplePeak).toBeGreaterThan(1.05);
  expect(measured.truePeak).toBeGreaterThanOrEqual(measured.samplePeak);
});

test.skipIf(lacks('opusenc'))("Opus plays as loud as its FLAC, plus its header's gain", async () => {
  const flac = encode(source, at('for-opus.flac'));
  execFileSync('opusenc', ['--quiet', flac, at('plain.opus')]);
  // opusenc moves a FLAC's album gain into the header, for a level 5 dB lower.
  execFileSync('opusenc', [
    '--quiet',
    encode(source, at('gained.flac'), '-metadata', 'REPLAYGAIN_ALBUM_GAIN=-2.00 dB'),
    at('gained.opus'),
  ]);
  const headerGainDb = readFileSync(at('gained.opus')).readInt16LE(28 + 16) / 256;
  expect(headerGainDb).toBe(-7);
  expectNear((await measure(at('plain.opus'))).loudnessSingle, (await measure(flac)).loudnessSingle, 0.15);
  expectNear((await measure(at('gained.opus'))).loudnessSingle, -20 + headerGainDb, 0.15);
});

test.each([
  ['flac_bigart.flac', 'flac.mp3'],
  ['mp3_v24_bigart.mp3', 'mp3.FLAC'],
  ['opus.opus', 'opus.ogg'],
])('%s named %s is treated as what it is', async (name, alias) => {
  expect(await measure(copyInto(folder, join(RICH, name), alias))).toEqual(await measure(join(RICH, name)));
});

test('a tenth of a second is too short, and keeps its peak', async () => {
  const measured = await measure(encode(source, at('short.flac'), '-t', '0.1'));
  expect(measured).toMatchObject({ tooShort: true, loudnessDual: null, rg1GainDb: null, damage: null });
  expectNear(toDb(measured.samplePeak), -20, 0.01);
});
