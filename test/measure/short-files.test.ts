import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { bundlesOf } from '../../src-main/scan/bundles.ts';
import { probe } from '../../src-main/scan/examine.ts';
import { measureFile } from '../../src-main/scan/measure-file.ts';
import { measureTogether } from '../../src-main/scan/measure-together.ts';
import { entryOf, track } from '../support/albums.ts';
import { testEngine } from '../support/engine.ts';
import { scratch } from '../support/files.ts';
import { DECODERS, encode, taskContext } from '../support/measuring.ts';
import { FALLBACK_FFMPEG, FFMPEG } from '../support/programs.ts';
import { sine, writeWave } from '../support/signals.ts';

const folder = scratch();
const at = (name) => join(folder, name);
const wave = writeWave(at('tone.wav'), [sine({ db: -10, seconds: 2 }), sine({ db: -20, seconds: 2 })]);
const SOUND = [
  encode(wave, at("it's [a], b;.mp3")),
  encode(wave, at('mono.mp3'), '-ac', '1', '-ar', '22050', '-write_xing', '0'),
  encode(wave, at('16.flac'), '-sample_fmt', 's16', '-t', '0.3'),
  encode(wave, at('24.flac'), '-sample_fmt', 's32', '-ar', '96000', '-ac', '6'),
  encode(wave, at('a.ogg'), '-c:a', 'libvorbis'),
  encode(wave, at('a.opus')),
  encode(wave, at('a.m4a')),
  wave,
];

async function together(paths, ffmpeg, context = taskContext()) {
  const files = await Promise.all(paths.map(async (path) => ({ path, ...(await probe(path)) })));
  return measureTogether({ files, ffmpeg }, context);
}

async function alone(path, ffmpeg) {
  return measureFile(path, { ffmpeg, hints: (await probe(path)).hints, context: taskContext() });
}

function garbled(source, name) {
  const bytes = readFileSync(source);
  writeFileSync(at(name), bytes.fill(0x55, bytes.length >> 1, (bytes.length >> 1) + 2000));
  return at(name);
}

describe.each(DECODERS)('with %s', (ffmpeg) => {
  test('short files of any format and shape take one process, and get the very figures that they get alone', async () => {
    const context = taskContext();
    const results = await together(SOUND, ffmpeg, context);
    expect([context.started.length, context.running.size]).toEqual([1, 0]);
    for (const [index, path] of SOUND.entries()) expect(results[index], path).toEqual(await alone(path, ffmpeg));
  });

  test('no file gets other figures or warnings for being beside a damaged one', async () => {
    const cut = at('cut.mp3');
    writeFileSync(cut, readFileSync(SOUND[0]).subarray(0, 12000));
    for (const bad of [cut, garbled(SOUND[3], 'garbled.flac')]) {
      const paths = [SOUND[0], bad, SOUND[2]];
      const results = await together(paths, ffmpeg);
      expect((await alone(bad, ffmpeg)).damage).not.toBeNull();
      for (const [index, path] of paths.entries())
        expect([null, await alone(path, ffmpeg)]).toContainEqual(results[index]);
    }
  });
});

test('a cancelled task starts no process', async () => {
  const context = taskContext({ isCancelled: () => true });
  await expect(together(SOUND, FFMPEG, context)).rejects.toMatchObject({ kind: 'cancelled' });
  expect(context.started).toEqual([]);
});

test('bundles keep the order, hold only short files, and leave work for every lane', () => {
  const sizes = (seconds, lanes) => {
    const files = seconds.map((declaredSeconds) => ({ size: 0, listed: { hints: { declaredSeconds } } }));
    const bundles = [...bundlesOf(files, lanes)];
    expect(bundles.flat()).toEqual(files);
    return bundles.map(({ length }) => length);
  };
  expect(sizes([200, 5, 5, 200, 40, 40, 40], 1)).toEqual([1, 2, 1, 2, 1]);
  expect(sizes(Array(8).fill(5), 2)).toEqual([4, 2, 1, 1]);
  expect(sizes(Array(30).fill(1), 1)).toEqual([24, 6]);
});

describe.skipIf(process.platform === 'win32')('a scan of short files', () => {
  async function scanned(music, script = '') {
    const [ffmpeg, log] = [join(scratch(), 'ffmpeg'), join(scratch(), 'log')];
    writeFileSync(ffmpeg, `#!/bin/sh\necho >> '${log}'\n${script}\nexec '${FALLBACK_FFMPEG ?? FFMPEG}' "$@"\n`, {
      mode: 0o755,
    });
    const report = await (await testEngine()).scan(music, { ffmpeg, jobs: 1 });
    return { report, starts: readFileSync(log, 'utf8').length };
  }
  const LEVELS = [-10, -20, -30];
  const tones = (music) => LEVELS.map((db) => track(music, `${-db}.flac`, { db }));
  const loudnessOf = (report, paths) => paths.map((path) => entryOf(report, path).loudness);
  const expected = LEVELS.map((db) => expect.closeTo(db, 1));

  test('starts one process, also where two of them have the same audio', async () => {
    const music = scratch();
    const paths = tones(music);
    writeFileSync(join(music, 'copy.flac'), readFileSync(paths[0]));
    const { report, starts } = await scanned(music);
    expect([starts, loudnessOf(report, paths)]).toEqual([1, expected]);
    expect(entryOf(report, join(music, 'copy.flac')).loudness).toBeCloseTo(LEVELS[0], 1);
  });

  test('fails only the file that crashes ffmpeg', async () => {
    const music = scratch();
    const [paths, bad] = [tones(music), track(music, 'bad.flac')];
    const { report } = await scanned(music, 'case "$*" in *bad.flac*) kill -SEGV $$;; esac');
    expect(loudnessOf(report, paths)).toEqual(expected);
    expect(entryOf(report, bad).error).toMatch(/crashed/);
  });
});
