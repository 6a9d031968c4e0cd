import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { encoderArguments } from '../../src-main/export/encoder.ts';
import { outputRate } from '../../src-main/export/output-format.ts';
import { waveSplices } from '../../src-main/metadata/carry/wave-writer.ts';
import { bufferSource } from '../../src-main/base/byte-source.ts';
import { spliced } from '../../src-main/tags/edit/splices.ts';
import { magnitudeAt, sameSamples } from '../effects/signals.ts';
import { scratch } from '../support/files.ts';
import { lacks } from '../support/judges.ts';
import { FALLBACK_FFMPEG, ffmpeg, makeTone } from '../support/programs.ts';
import { db, writeDsf } from '../support/signals.ts';
import { decoded, exported, judged, makeNoise } from './copies.ts';

const SPEAKER_HZ = [300, 500, 700, 60, 1100, 1300];
const folder = scratch();
const surround = join(folder, 'surround.flac');
/** Each original's options, and how ffmpeg describes its copy in WAV and in FLAC. */
const LOSSLESS = {
  'u8.wav': [{ rate: 8000, channels: 1, args: ['-c:a', 'pcm_u8'] }, /pcm_u8/, /s16/],
  's16.flac': [{ args: ['-sample_fmt', 's16'] }, /pcm_s16le/, /s16/],
  's24.aiff': [{ rate: 96000, args: ['-c:a', 'pcm_s24be'] }, /pcm_s24le/, /24 bit/],
  'alac.m4a': [{ rate: 192000, args: ['-c:a', 'alac', '-sample_fmt', 's32p'] }, /pcm_s24le/, /24 bit/],
  'odd.mka': [{ rate: 37801, channels: 1, args: ['-c:a', 'pcm_s24le'] }, /pcm_s24le/, /24 bit/],
  'float.wv': [{ args: ['-sample_fmt', 'fltp'] }, /pcm_f32le/, null],
  'surround.flac': [null, /pcm_s16le.*5\.1\(side\)/, /5\.1\(side\), s16/],
};

beforeAll(() => {
  for (const [name, [options]] of Object.entries(LOSSLESS))
    if (options) makeNoise(join(folder, name), { seconds: 0.61, ...options });
  const waves = SPEAKER_HZ.map((hz) => `0.1*sin(2*PI*${hz}*t)`).join('|');
  ffmpeg('-f', 'lavfi', '-i', `aevalsrc=${waves}:c=5.1(side):s=48000:d=1`, '-sample_fmt', 's16', surround);
});

function levelIn({ samples, channels, sampleRate }, channel, hz) {
  const own = samples.filter((_, index) => index % channels === channel).subarray(sampleRate / 4, (3 * sampleRate) / 4);
  return db((2 * magnitudeAt(own, hz, sampleRate)) / own.length);
}

test.each(['wav', 'flac'])(
  '%s keeps length, rate, channels and depth, and with no gain every sample',
  async (format) => {
    const equalizer = { layout: '1/3', gainsDb: Array(31).fill(0) };
    const { copyOf, fileOf } = await exported(folder, { format, gain: 'none', effects: { equalizer } });
    for (const [name, [, inWav, inFlac]] of Object.entries(LOSSLESS)) {
      const [before, after] = [join(folder, name), copyOf(name)].map(decoded);
      const described = format === 'wav' ? inWav : inFlac;
      expect([after.frames, after.sampleRate, after.channels], name).toEqual([
        before.frames,
        before.sampleRate,
        before.channels,
      ]);
      expect(after.stream).toMatch(described ?? /24 bit/);
      expect(sameSamples(after.samples, before.samples), name).toBe(described !== null);
      expect(fileOf(name).notes).toEqual(described ? [] : ['It has 24 bits, the most for FLAC.']);
    }
  },
);

for (const [name, program] of [
  ['the usual ffmpeg', null],
  ['the ffmpeg of 2018', FALLBACK_FFMPEG],
])
  describe.skipIf(program === undefined)(`with ${name}`, () => {
    const settings = { ffmpeg: program };

    test.each(['wav', 'flac', 'opus', 'aac'])('5.1 stays 5.1 in %s, with each speaker in its place', async (format) => {
      const copy = decoded((await exported(surround, { format, gain: 'none', settings })).copyOf('surround.flac'));
      expect(copy.stream).toMatch(/5\.1/);
      SPEAKER_HZ.forEach((hz, channel) => expect(Math.abs(levelIn(copy, channel, hz) + 20)).toBeLessThan(1));
    });

    test('MP3 gets 5.1 as stereo by ITU-R BS.775, and 192 kHz as 48, at their exact lengths', async () => {
      const paths = [surround, join(folder, 'alac.m4a')];
      const { copyOf, fileOf } = await exported(paths, { format: 'mp3', gain: 'none', settings });
      const mixed = decoded(copyOf('surround.flac'));
      const heard = [0, 1].map((channel) =>
        SPEAKER_HZ.map((hz) => Math.max(-50, Math.round(levelIn(mixed, channel, hz)))),
      );
      expect(heard).toEqual([
        [-20, -50, -23, -50, -23, -50],
        [-50, -20, -23, -50, -50, -23],
      ]);
      expect(mixed.frames).toBe(decoded(surround).frames);
      expect(decoded(copyOf('alac.m4a')).sampleRate).toBe(48000);
      expect(fileOf('surround.flac').notes).toEqual(['MP3 cannot hold its 6 channels, so they were mixed to stereo.']);
      expect(fileOf('alac.m4a').notes).toEqual(['MP3 cannot hold its 192000 Hz, so it is at 48000 Hz.']);
    });
  });

test.skipIf(lacks('libebur128'))('a downmix is measured anew, and comes out at the target', async () => {
  expect(judged((await exported(surround, { format: 'mp3' })).copyOf('surround.flac')).loudness).toBeCloseTo(-18, 0);
});

test('more channels than FLAC has are mixed down, and stay as they are in WAV', async () => {
  const path = makeTone(join(scratch(), 'many.wav'), { channels: 12, seconds: 0.5 });
  expect(decoded((await exported(path)).copyOf('many.wav')).channels).toBe(2);
  expect(decoded((await exported(path, { format: 'wav' })).copyOf('many.wav')).channels).toBe(12);
});

test.each([
  ['mp3', 88200, 44100],
  ['mp3', 37800, 44100],
  ['mp3', 5512, 8000],
  ['aac', 176400, 88200],
  ['aac', 384000, 96000],
  ['opus', 44100, 48000],
  ['flac', 705600, 352800],
  ['wav', 768000, 768000],
])('%s takes %i Hz as %i', (format, rate, wanted) => {
  expect(outputRate(format, rate)).toBe(wanted);
});

test('DSD becomes 24 bits at 88.2 kHz, at the target', async () => {
  const path = writeDsf(join(scratch(), 'dsd.dsf'), { db: -9, seconds: 1, bitRate: 2822400 });
  const copy = decoded((await exported(path)).copyOf('dsd.dsf'));
  expect(copy.stream).toMatch(/88200 Hz.*24 bit/);
  expect(levelIn(copy, 0, 1000)).toBeCloseTo(-18, 1);
});

test('a chained Ogg whose rate changes is copied whole, at 16 bits like all lossy audio', async () => {
  const links = [22050, 44100].map((rate) => makeTone(join(scratch(), 'link.ogg'), { rate, seconds: 1 }));
  const path = join(scratch(), 'chain.ogg');
  writeFileSync(path, Buffer.concat(links.map((link) => readFileSync(link))));
  const { frames, stream } = decoded((await exported(path)).copyOf('chain.ogg'));
  expect(stream).toMatch(/44100 Hz, stereo, s16/);
  expect(frames / 44100).toBeCloseTo(2, 0);
});

test('what can be read of a damaged file is copied, with a note', async () => {
  const path = makeNoise(join(scratch(), 'cut.wav'));
  truncateSync(path, 200_000);
  const { files } = await exported(path);
  expect(files).toMatchObject([{ result: 'written', notes: [expect.stringContaining('The original is damaged.')] }]);
});

test('a WAV too long for 32-bit sizes is written as RF64, with the size of its tags counted in', () => {
  const pcm = { sampleRate: 96000, channels: 2, channelMask: 3 };
  const rf64For = (hours) => {
    const args = encoderArguments({ format: 'wav', pcm, depth: 24, durationSeconds: hours * 3600 }, 'x');
    return args[args.indexOf('-rf64') + 1];
  };
  expect([rf64For(1.5), rf64For(2.1)]).toEqual(['never', 'always']);

  const path = makeTone(join(scratch(), 'long.wav'), {
    seconds: 0.1,
    args: ['-rf64', 'always', '-fflags', '+bitexact'],
  });
  const bare = bufferSource(readFileSync(path));
  const tags = { fields: [{ name: 'TITLE', value: 'Long' }], pictures: [], id3: { version: 3, frames: [] } };
  const tagged = spliced(bare, waveSplices(bare, tags));
  expect(Number(tagged.read(20, 8).readBigUInt64LE())).toBe(tagged.size - 8);
  writeFileSync(path, tagged.read(0, tagged.size));
  expect(String(ffmpeg('-i', path, '-f', 'ffmetadata', '-'))).toContain('title=Long');
});
