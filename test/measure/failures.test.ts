import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { workerEntry } from '../../src-main/base/installation.ts';
import { WorkerPool } from '../../src-main/pool/worker-pool.ts';
import { measureFile } from '../../src-main/scan/measure-file.ts';
import { probe } from '../../src-main/scan/tasks.ts';
import { RICH, scratch } from '../support/files.ts';
import { DECODERS, encode, fileOf, measure, taskContext } from '../support/measuring.ts';
import { FALLBACK_FFMPEG, FFMPEG } from '../support/programs.ts';
import { sine, waveBytes, writeDsf } from '../support/signals.ts';

const folder = scratch();
const FLAC = join(RICH, 'flac.flac');
const NO_HINTS = {
  format: 'other',
  bitsPerSample: null,
  sampleRate: null,
  channels: null,
  declaredSeconds: null,
};
const unprobed = (path, ffmpeg) => measureFile(path, { ffmpeg, hints: NO_HINTS, context: taskContext() });
const failsAs = (promise, kind, message) =>
  expect(promise).rejects.toMatchObject({ kind, message: expect.stringMatching(message) });

test('a missing file, a folder and an empty file each fail with the cause', async () => {
  await failsAs(unprobed(join(folder, 'none.mp3'), FFMPEG), 'failed', /no such file/);
  await failsAs(unprobed(folder, FFMPEG), 'failed', /folder|Permission/);
  await failsAs(unprobed(fileOf('empty.mp3'), FFMPEG), 'failed', /The file is empty/);
});

describe.each(DECODERS)('with %s', (ffmpeg) => {
  test('text named .mp3, and a FLAC with no frames, fail and are not taken for silence', async () => {
    await failsAs(
      measure(fileOf('text.mp3', 'Not music.\n'.repeat(200)), { ffmpeg }),
      'failed',
      /could not be decoded/,
    );
    const flac = readFileSync(encode(FLAC, join(folder, 'bare.flac'), '-vn', '-map_metadata', '-1'));
    const headers = flac.subarray(0, flac.indexOf(Buffer.from('fff8', 'hex'), 100));
    await failsAs(measure(fileOf('hollow.flac', headers), { ffmpeg }), 'failed', /no samples|could not be decoded/);
  });

  test.each(['mp4', 'mkv'])('a .%s video has no audio, unless it has', async (extension) => {
    const video = (name, ...args) =>
      encode(
        FLAC,
        join(folder, `${name}.${extension}`),
        '-f',
        'lavfi',
        '-i',
        'color=d=1:s=16x16',
        '-c:v',
        'mpeg4',
        '-map',
        '1:v',
        ...args,
      );
    await failsAs(measure(video('mute'), { ffmpeg }), 'no-audio', /no audio stream/);
    expect(await measure(video('loud', '-map', '0:a'), { ffmpeg })).toMatchObject({
      channels: 2,
      tooShort: false,
      damage: null,
    });
  });

  test.each([
    ['a concat script', "ffconcat version 1.0\nfile 'song.mp3'\n"],
    [
      'an HLS playlist',
      '#EXTM3U\n#EXT-X-TARGETDURATION:2\n#EXT-X-MEDIA-SEQUENCE:0\n#EXTINF:2,\nsong.mp3\n#EXT-X-ENDLIST\n',
    ],
  ])('%s saved as .mp3 does not make ffmpeg play the file beside it', async (_, text) => {
    const playlist = fileOf('list.mp3', text);
    encode(FLAC, join(playlist, '..', 'song.mp3'), '-vn');
    await failsAs(measure(playlist, { ffmpeg }), 'failed', /not an audio file|could not be decoded/);
  });

  test('a rate above the limit is refused when only the decoder can tell', async () => {
    const path = encode(FLAC, join(folder, 'fast.au'), '-ar', '768001', '-t', '0.1');
    await failsAs(measure(path, { ffmpeg }), 'refused', /768.001 kHz; the limit is 768 kHz/);
  });
});

test('audio beyond a limit is refused, with the limit named', async () => {
  const blip = sine({ seconds: 0.01 });
  await failsAs(
    measure(fileOf('wide.wav', waveBytes(Array(65).fill(blip)))),
    'refused',
    /65 channels; the limit is 64/,
  );
  await failsAs(measure(fileOf('fast.wav', waveBytes([blip], { rate: 800000 }))), 'refused', /the limit is 768 kHz/);
  await failsAs(measure(fileOf('still.wav', waveBytes([blip], { rate: 0 }))), 'refused', /the lower limit is 1 kHz/);
  const dsd = (times) =>
    measure(writeDsf(join(folder, `${times}.dsf`), { db: -20, seconds: 0.01, bitRate: times * 44100 }));
  expect((await dsd(1024)).sampleRate).toBe(5644800);
  await failsAs(dsd(2048), 'refused', /the limit is DSD1024/);
});

test.each([FLAC, join(RICH, 'wav.wav')])('cancelling stops the measuring of %s, and leaves no child', async (path) => {
  let asked = 0;
  const context = taskContext({ isCancelled: () => ++asked > 2 });
  await failsAs(measure(path, { context }), 'cancelled', /Cancelled/);
  expect(context.running.size).toBe(0);
});

describe.skipIf(process.platform === 'win32')('a decoder that misbehaves', () => {
  const REAL = `'${FALLBACK_FFMPEG ?? FFMPEG}' "$@"`;
  const ANSWERS_VERSION = `case "$*" in *-version) exec ${REAL};; esac`;

  function script(...lines) {
    const path = fileOf('ffmpeg', ['#!/bin/sh', ...lines, ''].join('\n'));
    chmodSync(path, 0o755);
    return path;
  }

  test.each([
    ['does nothing', () => script('exit 0')],
    ['fails', () => script('echo "unknown option" >&2', 'exit 2')],
    ['prints something else', () => script('echo "Hello, and welcome to some other program."')],
    ['never stops printing', () => script('exec yes')],
    ['crashes at once', () => script('kill -ILL $$')],
    ['lacks its interpreter', () => ((path) => (chmodSync(path, 0o755), path))(fileOf('ffmpeg', '#!/no/such/shell\n'))],
  ])('is no decoder if it %s', async (_, make) => {
    await failsAs(measure(FLAC, { ffmpeg: make() }), 'no-decoder', /Install ffmpeg/);
  });

  test.each([
    ['kill -SEGV $$', /crashed \(SIGSEGV\)/],
    ['kill -KILL $$', /interrupted \(SIGKILL\)/],
    ['exit 255', /interrupted \(exit code 255\)/],
    ['echo Refused >&2; exit 255', /ffmpeg says: Refused|interrupted/],
    ['exit 1', /exit code 1/],
  ])('fails the file, and gives no short measurement, after half the audio and `%s`', async (ending, message) => {
    const ffmpeg = script(ANSWERS_VERSION, `${REAL} 2>/dev/null | head -c 200000`, ending);
    await failsAs(measure(FLAC, { ffmpeg }), 'failed', message);
  });

  test('cannot block by flooding its log', async () => {
    const ffmpeg = script(`yes 'non monotonically increasing dts' | head -n 100000 >&2`, `exec ${REAL}`);
    expect(await measure(FLAC, { ffmpeg })).toEqual(await measure(FLAC));
  });

  test.each(['kill -ABRT $$', 'echo Failed >&2; exit 255'])(
    'is run the ordinary way after `%s` on the quick one',
    async (ending) => {
      const ffmpeg = script(`case "$*" in *amovie*) ${ending};; esac`, `exec ${REAL}`);
      expect(await measure(FLAC, { ffmpeg })).toEqual(await measure(FLAC));
    },
  );

  test.each([
    ['no damage if a decode logs no error', 'true', null],
    ['damage if a decode logs an error', 'echo Odd frame >&2', expect.stringMatching(/Odd frame/)],
  ])('has a message that lands in the line of a frame taken for %s', async (_, whenDecoding, damage) => {
    const interrupt = `sed '/ n:30 /s/plane_checksums.*/plane_checksums: [ Odd frame/'`;
    const ffmpeg = script(
      `case "$*" in *amovie*) exit 1;; *ashowinfo*) ${REAL} 2>&1 | ${interrupt} >&2; exit;; esac`,
      whenDecoding,
      `exec ${REAL}`,
    );
    const path = encode(FLAC, join(scratch(), 'short-frames.flac'), '-vn', '-frame_size', '1024');
    expect((await measure(path, { ffmpeg })).damage).toEqual(damage);
  });

  test('is ended if it hangs, is not tried again, and costs only that file', async () => {
    const pool = new WorkerPool(1, { entry: workerEntry, lowPriority: false, stallSeconds: 3 });
    onTestFinished(() => pool.close());
    const input = { path: FLAC, ...(await probe(FLAC)) };
    const log = fileOf('runs');
    await failsAs(
      pool.client('scan')('measure', { ...input, ffmpeg: script(`echo run >> '${log}'`, 'exec sleep 100') }),
      'failed',
      /gave nothing for 60 seconds/,
    );
    expect(readFileSync(log, 'utf8')).toBe('run\n');
    expect(
      (await pool.client('scan')('measure', { ...input, ffmpeg: FALLBACK_FFMPEG ?? FFMPEG })).measured.measurement
        .durationSeconds,
    ).toBe(2);
  });
});
