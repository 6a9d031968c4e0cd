import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { poolHistograms } from '../../src-main/analysis/album.ts';
import { toDb } from '../../src-shared/decibels.ts';
import { scratch } from '../support/files.ts';
import { lacks } from '../support/judges.ts';
import { libebur128 } from '../support/libebur128.ts';
import { DECODERS, encode, expectNear, measure } from '../support/measuring.ts';
import { FALLBACK_FFMPEG, FFMPEG } from '../support/programs.ts';
import { musicLike, writeWave } from '../support/signals.ts';

const folder = scratch();

function music(name, { channels = 2, rate = 44100, seconds = 8, db = -6, seed = 1 } = {}) {
  const samples = Array.from({ length: channels }, (_, channel) =>
    musicLike({ seed: seed + channel, rate, seconds, db }),
  );
  return writeWave(join(folder, `${name}.source.wav`), samples, { rate });
}

const made = (name, shape = {}, ...args) => encode(music(name, shape), join(folder, name), ...args);

describe.skipIf(lacks('libebur128'))('libebur128, fed with floats', () => {
  test.each([
    ['stereo.flac', { seconds: 30 }],
    ['crushed.mp3', { db: 12 }],
    ['stereo.opus', { rate: 48000 }],
    ['mono.ogg', { channels: 1 }],
    ['surround.flac', { channels: 6, rate: 48000 }],
    ['high.flac', { rate: 96000 }],
    ['higher.wv', { rate: 192000, seconds: 4 }],
  ])('agrees on %s', async (name, shape) => {
    const path = made(name, shape);
    const measured = await measure(path);
    const input = execFileSync(FALLBACK_FFMPEG ?? FFMPEG, ['-v', 'error', '-i', path, '-f', 'f32le', '-'], {
      maxBuffer: 2 ** 30,
    });
    const expected = libebur128(input, measured);
    expectNear(measured.loudnessSingle, expected.loudness, 0.005, 'loudness');
    expectNear(measured.samplePeak, expected.samplePeak, 1e-6, 'sample peak');
    // At twofold oversampling its interpolator is twice as long, which tells on noise that reaches to 48 kHz.
    expectNear(toDb(measured.truePeak), expected.truePeakDb, shape.rate === 96000 ? 0.15 : 0.001, 'true peak');
    // It takes a short-term value each second, where EBU Tech 3342 asks for ten.
    if (measured.durationSeconds >= 30) expectNear(measured.rangeLu, expected.range, 1, 'range');
  });
});

async function expectReplayGain1(paths, tagOf) {
  const tracks = [];
  for (const path of paths) tracks.push(await measure(path));
  for (const [index, path] of paths.entries()) expectNear(tracks[index].rg1GainDb, tagOf(path, 'TRACK'), 0.01, path);
  expectNear(
    poolHistograms(tracks.map((track) => track.histograms)).rg1GainDb,
    tagOf(paths[0], 'ALBUM'),
    0.01,
    'album',
  );
}

const gainIn = (listing, level) =>
  parseFloat(new RegExp(`REPLAYGAIN_${level}_GAIN=(\\S+)`, 'i').exec(listing.toString())[1]);
const album = (extension, shape, ...args) =>
  [-3, -9, -20].map((db, seed) => made(`${seed}-${shape.rate}.${extension}`, { ...shape, db, seed }, ...args));

test.skipIf(lacks('metaflac')).each([
  { rate: 44100, channels: 2 },
  { rate: 48000, channels: 1 },
  { rate: 11025, channels: 2 },
])('metaflac gives the same ReplayGain 1 for tracks and album at $rate Hz', async (shape) => {
  const paths = album('flac', shape, '-sample_fmt', 's16');
  execFileSync('metaflac', ['--add-replay-gain', ...paths]);
  await expectReplayGain1(paths, (path, level) =>
    gainIn(execFileSync('metaflac', ['--export-tags-to=-', path]), level),
  );
});

test.skipIf(lacks('vorbisgain', 'vorbiscomment'))('so does vorbisgain', async () => {
  // It counts one window too many where their number divides by 20, as that of a whole number of seconds does.
  const paths = album('ogg', { rate: 44100, seconds: 7.35 });
  execFileSync('vorbisgain', ['--album', '--quiet', ...paths]);
  await expectReplayGain1(paths, (path, level) => gainIn(execFileSync('vorbiscomment', ['--list', path]), level));
});

test.each([
  [9000, 8000],
  [35467, 36000],
  [88200, 48000],
  [384000, 48000],
])('noise at %i Hz needs the ReplayGain 1 of its copy that ffmpeg resampled to %i Hz', async (rate, nearest) => {
  const source = music(`noise-${rate}`, { rate, seconds: 3 });
  const copy = encode(
    source,
    join(folder, `copy-${rate}.wav`),
    '-af',
    `aresample=${nearest}:filter_size=256`,
    '-c:a',
    'pcm_f32le',
  );
  expectNear((await measure(source)).rg1GainDb, (await measure(copy)).rg1GainDb, 0.2);
});

test.skipIf(DECODERS.length < 2).each(['flac', 'mp3', 'mp2', 'm4a', 'ogg', 'opus', 'wma', 'spx'])(
  'every ffmpeg at hand agrees within 0.05 dB on 30 seconds of %s',
  async (extension) => {
    const rate = { opus: 48000, spx: 16000 }[extension] ?? 44100;
    const path = made(
      `long.${extension}`,
      { seconds: 30, rate },
      ...(extension === 'm4a' ? ['-aac_coder', 'fast'] : []),
    );
    const first = await measure(path, { ffmpeg: DECODERS[0] });
    for (const ffmpeg of DECODERS.slice(1)) {
      const other = await measure(path, { ffmpeg });
      expect(other).toMatchObject({ sampleRate: rate, channels: 2, damage: null });
      for (const figure of ['loudnessSingle', 'rg1GainDb'])
        expectNear(other[figure], first[figure], 0.05, `${figure}, ${ffmpeg}`);
      for (const peak of ['samplePeak', 'truePeak'])
        expectNear(toDb(other[peak]), toDb(first[peak]), 0.05, `${peak}, ${ffmpeg}`);
    }
  },
);
