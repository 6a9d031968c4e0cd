import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readFloats } from '../../src-main/audio/read-floats.ts';
import { scratch } from '../support/files.ts';
import { lacks } from '../support/judges.ts';
import {
  DECODERS,
  encode,
  expectNear,
  fileOf,
  inspectedLoudness,
  measure,
  previewLoudness,
  taskContext,
} from '../support/measuring.ts';
import { ffmpeg as runFfmpeg } from '../support/programs.ts';
import { sine, waveBytes, writeWave } from '../support/signals.ts';

const folder = scratch();
const at = (name) => join(folder, name);
const toneAt = (db, seconds) => Array(2).fill(sine({ db, seconds }));
const loud = writeWave(at('loud.wav'), toneAt(-10, 4));
const quiet = writeWave(at('quiet.wav'), toneAt(-30, 2));
const VIDEO = ['-f', 'lavfi', '-i', 'color=d=6:s=16x16:r=5'];

/** The loud and the quiet tone as two streams, each with its disposition. */
function twoStreams(extension, first, second) {
  const dispositions = ['-disposition:a:0', first, '-disposition:a:1', second];
  return encode(loud, at(`${first}-${second}.${extension}`), '-i', quiet, '-map', '0', '-map', '1', ...dispositions);
}

const SEVERAL = [
  ['mkv', '0', 'default', -30],
  ['mp4', '0', 'default', -30],
  ['mkv', 'default', 'default', -10],
  ['mp4', 'default', '0', -10],
  ['ogg', '0', '0', -10],
  ['wma', '0', '0', -10],
].map(([extension, first, second, lufs]) => ({
  extension,
  first,
  second,
  lufs,
  path: twoStreams(extension, first, second),
}));

describe.each(SEVERAL)('of two streams in .$extension marked $first and $second', ({ path, lufs }) => {
  test.each(DECODERS)('the default one is measured by one run of %s', async (ffmpeg) => {
    const context = taskContext();
    const measured = await measure(path, { ffmpeg, context });
    expect(measured).toMatchObject({ streams: 2, damage: null });
    expectNear(measured.loudnessSingle, lufs, 0.4);
    expect(context.started).toHaveLength(1);
  });

  test('the same one is inspected and previewed', async () => {
    expectNear(await inspectedLoudness(path), lufs, 0.4, 'inspect');
    expectNear(await previewLoudness(path), lufs, 0.4, 'preview');
  });

  test.skipIf(lacks('mpv'))('mpv plays that one', async () => {
    const played = join(scratch(), 'played.wav');
    execFileSync('mpv', ['--no-config', '--really-quiet', '--ao=pcm', `--ao-pcm-file=${played}`, path]);
    expectNear((await measure(played)).loudnessSingle, lufs, 0.4);
  });
});

describe('a sound file whose container is longer than its audio', () => {
  const withVideo = (extension, codec) => encode(quiet, at(`video.${extension}`), ...VIDEO, '-c:v', codec);

  function trimmedByEditList() {
    runFfmpeg('-itsoffset', '-2', '-i', encode(loud, at('long.m4a')), '-c', 'copy', at('trimmed.m4a'));
    return at('trimmed.m4a');
  }

  test.each([
    ['Matroska with a longer video', () => withVideo('mkv', 'mpeg4')],
    ['WebM with a longer video', () => withVideo('webm', 'libvpx')],
    ['ASF with a longer video', () => withVideo('asf', 'wmv2')],
    ['MP4 with a longer video', () => withVideo('mp4', 'mpeg4')],
    ['Matroska whose audio starts late', () => encode(quiet, at('late.mka'), '-output_ts_offset', '3')],
    ['MP4 that an edit list trims', trimmedByEditList],
  ])('is not damaged: %s', async (_, make) => {
    const measured = await measure(make());
    expect(measured).toMatchObject({ streams: 1, damage: null });
    expectNear(measured.durationSeconds, 2, 0.1);
  });

  test('is damaged once it is cut short, or garbled', async () => {
    const bytes = readFileSync(encode(loud, at('whole.mkv'), ...VIDEO, '-c:v', 'mpeg4', '-c:a', 'flac'));
    const middle = bytes.length >> 1;
    for (const spoilt of [bytes.subarray(0, middle), Buffer.from(bytes).fill(0x55, middle, middle + 9000)]) {
      expect((await measure(fileOf('spoilt.mkv', spoilt))).damage).toMatch(/are missing|was lost/);
    }
  });
});

describe('what scans also plays', () => {
  // An ID3v2.3 tag of 2 MB with one private frame, which is more than ffmpeg looks at to guess a format.
  const LARGE_TAG = Buffer.alloc(10 + 2 ** 21);
  LARGE_TAG.write('ID3\x03\0\0\x01\0\0\0PRIV\0\x1f\xff\xf6\0\0x', 'latin1');
  const behindTag = (extension) => () => fileOf('a.mp3', LARGE_TAG, readFileSync(encode(quiet, at(`a.${extension}`))));

  test.each([
    ...['flac', 'aac', 'ogg', 'oga', 'wav', 'aiff', 'wv', 'tta'].map((extension) => [
      `.${extension} named .mp3, behind a large tag`,
      behindTag(extension),
    ]),
    ['a WAV whose size was never written', () => fileOf('a.wav', waveBytes(toneAt(-30, 2), { dataSize: 0 }))],
    ['a WAV that has to be resampled', () => encode(quiet, at('44.wav'), '-ar', '44100', '-c:a', 'pcm_s24le')],
  ])('%s', async (_, make) => {
    const path = make();
    expectNear((await measure(path)).loudnessSingle, -30, 0.3, 'scan');
    expectNear(await inspectedLoudness(path), -30, 0.3, 'inspect');
    expectNear(await previewLoudness(path, { startSeconds: 1 }), -30, 0.3, 'preview');
  });
});

test.each(['u8', 's16le', 's24le', 's32le', 'f64le', 's8', 's16be', 's24be', 's32be', 'f32be'])(
  'samples stored as %s become the floats that ffmpeg makes of them',
  async (codec) => {
    const path = encode(
      loud,
      at(`${codec}.${/be|s8/.test(codec) ? 'aiff' : 'wav'}`),
      '-t',
      '0.01',
      '-c:a',
      `pcm_${codec}`,
    );
    const floats = [];
    await readFloats({ path, ffmpeg: null }, taskContext(), () => ({
      push: (samples) => void floats.push(...samples),
    }));
    expect(floats).toEqual([...new Float32Array(Uint8Array.from(runFfmpeg('-i', path, '-f', 'f32le', '-')).buffer)]);
  },
);
