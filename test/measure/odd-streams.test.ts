import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { toDb } from '../../src-shared/decibels.ts';
import { scratch } from '../support/files.ts';
import { DECODERS, encode, expectNear, fileOf, measure, taskContext } from '../support/measuring.ts';
import { faded, musicLike, seeded, sine, writeWave } from '../support/signals.ts';

const folder = scratch();
const at = (name) => join(folder, name);
const noise = writeWave(
  at('noise.wav'),
  [1, 2].map((seed) => musicLike({ seed, seconds: 6, rate: 44100, swingDb: 3 })),
  { rate: 44100 },
);
const encoded = new Map();

function noiseAs(extension) {
  if (!encoded.has(extension)) encoded.set(extension, readFileSync(encode(noise, at(`coded.${extension}`))));
  return encoded.get(extension);
}

/** Two seconds of a tone that, heard on two speakers, measures `db` LUFS. */
function toneAs(extension, db, rate, channels) {
  const name = `${db}-${rate}-${channels}`;
  const source = writeWave(at(`${name}.wav`), Array(channels).fill(faded(sine({ db, rate, seconds: 2 }), rate / 100)), {
    rate,
  });
  return readFileSync(encode(source, at(`${name}.${extension}`), ...(extension === 'mp3' ? ['-q:a', '0'] : [])));
}

const garbage = (length, random = seeded(7)) => Buffer.from(Array.from({ length }, () => random() * 256));
const ID3V1 = 'TAG'.padEnd(128, 'x');

function apeTagWithCover() {
  const item = Buffer.concat([
    Buffer.from([0x60, 0xea, 0, 0, 2, 0, 0, 0]),
    Buffer.from('Cover Art (Front)\0'),
    garbage(60000),
  ]);
  const footer = Buffer.alloc(32);
  footer.write('APETAGEX');
  [2000, item.length + 32, 1].forEach((value, index) => footer.writeUInt32LE(value, 8 + index * 4));
  return Buffer.concat([item, footer]);
}

describe.each(DECODERS)('with %s', (ffmpeg) => {
  test.each([
    ['MP3 that turns from mono at 22 kHz to stereo', ['mp3', 22050, 1], ['mp3', 44100, 2]],
    ['MP3 that turns from stereo to mono', ['mp3', 44100, 2], ['mp3', 44100, 1]],
    ['two MP3 files joined', ['mp3', 44100, 2], ['mp3', 44100, 2]],
    ['AAC that changes its rate', ['aac', 24000, 2], ['aac', 48000, 2]],
    ['chained Vorbis', ['ogg', 44100, 2], ['ogg', 44100, 2]],
    ['chained Vorbis of two formats', ['ogg', 22050, 1], ['ogg', 48000, 2]],
    ['Vorbis chained to Opus', ['ogg', 44100, 2], ['opus', 48000, 1]],
  ])('all of %s is measured', async (_, [firstType, ...first], [secondType, ...second]) => {
    const path = fileOf(`joined.${firstType}`, toneAs(firstType, -26, ...first), toneAs(secondType, -20, ...second));
    const measured = await measure(path, { ffmpeg });
    expect(measured).toMatchObject({ sampleRate: Math.max(first[0], second[0]), channels: 2, damage: null });
    expectNear(measured.durationSeconds, 4.08, 0.1, 'duration');
    expectNear(measured.loudnessDual, 10 * Math.log10((10 ** -2.6 + 10 ** -2) / 2), 0.3, 'loudness');
    expectNear(toDb(measured.samplePeak), -20, 0.6, 'peak');
  });

  test.each(['flac', 'mp3', 'aac', 'ogg', 'opus', 'wv', 'mka', 'wma'])(
    '.%s that is cut short is damaged, and what is left is measured',
    async (extension) => {
      const bytes = noiseAs(extension);
      const measured = await measure(fileOf(`cut.${extension}`, bytes.subarray(0, Math.floor(bytes.length * 0.6))), {
        ffmpeg,
      });
      expect(measured.damage).toMatch(/are missing|cut short|was lost/);
      expectNear(measured.durationSeconds, 3.2, 0.6);
    },
  );

  test.each(['flac', 'mp3', 'mp2', 'aac', 'm4a', 'ogg', 'opus', 'wv'])(
    '.%s with garbage in the middle is damaged',
    async (extension) => {
      const bytes = Buffer.from(noiseAs(extension));
      bytes.set(garbage(3000), bytes.length >> 1);
      expect((await measure(fileOf(`garbled.${extension}`, bytes), { ffmpeg })).damage).toMatch(
        /are missing|garbled|was lost|not numbers/,
      );
    },
  );

  test.each(['flac', 'mp3', 'aac', 'ogg'])(
    'tags behind .%s are no damage, change no figure and cost no second decode',
    async (extension) => {
      const context = taskContext();
      const tagged = await measure(fileOf(`tagged.${extension}`, noiseAs(extension), apeTagWithCover(), ID3V1), {
        ffmpeg,
        context,
      });
      expect(tagged).toEqual({ ...(await measure(at(`coded.${extension}`), { ffmpeg })), damage: null });
      expect(context.started).toHaveLength(1);
    },
  );

  test.each([
    ['padding behind it', (bytes) => [bytes, Buffer.alloc(2000)]],
    ['a note behind it', (bytes) => [bytes, 'Ripped by nobody. '.repeat(40)]],
    ['a start in mid-frame', (bytes) => [bytes.subarray(1000)]],
  ])('MP3 with %s is not damaged', async (_, parts) => {
    const measured = await measure(fileOf('untidy.mp3', ...parts(noiseAs('mp3'))), { ffmpeg });
    expect(measured.damage).toBeNull();
    expectNear(measured.durationSeconds, 6, 0.1);
  });
});

test('a chain that ends within the headers of its next link is measured as far as it goes', async () => {
  const measured = await measure(fileOf('radio.ogg', noiseAs('ogg'), noiseAs('ogg').subarray(0, 200)));
  expect(measured.damage).toBe('The file is cut short.');
  expectNear(measured.durationSeconds, 6, 0.05);
});
