import { writeFileSync } from 'node:fs';
import { join as joinPath } from 'node:path';
import { describe, expect, test } from 'vitest';
import { FORMATS, holdsSoundCheck } from '../../src-shared/formats.ts';
import { testEngine } from '../support/engine.ts';
import { scratch } from '../support/files.ts';
import { join, musepack8, noise, ogg, tone } from './builders.ts';
import { edited, editorOf, formatOf, set, spelled, stored } from './editing.ts';
import { lacks, madeBy } from './judges.ts';
import { ODD_FILES } from './odd-files.ts';

const odd = (name) => ODD_FILES[name];
const SAMPLES = {
  mp3: odd('an encoder header.mp3'),
  mp2: odd('layer II.mp2'),
  adts: odd('ADTS.aac'),
  flac: odd('no other block.flac'),
  vorbis: () => ogg('ogg', []),
  opus: () => ogg('opus', []),
  speex: () => madeBy(tone('wav'), 'ffmpeg', (from, to) => ['-i', from, '-c:a', 'libspeex', '-f', 'ogg', to]),
  oggflac: odd('FLAC in Ogg.oga'),
  mp4: odd('moov last.m4a'),
  wav: odd('odd chunks.wav'),
  rf64: odd('RF64.wav'),
  aiff: odd('odd chunks.aiff'),
  dsf: odd('no tag.dsf'),
  wavpack: odd('WavPack with ID3v1.wv'),
  // The editors take these two streams as opaque bytes.
  ape: () => join('MAC ', noise(200)),
  tak: () => join('tBaK', noise(200)),
  tta: odd('TTA.tta'),
  musepack: () => musepack8(),
  asf: odd('WMA.wma'),
  matroska: odd('Matroska.mka'),
};

test('every format with a place for gain has a sample', () => {
  expect(Object.keys(SAMPLES).sort()).toEqual(
    Object.keys(FORMATS)
      .filter((format) => FORMATS[format].gainTag)
      .sort(),
  );
});

describe.skipIf(lacks('ffmpeg'))('the table of formats says what the editors do', () => {
  test.each(Object.keys(SAMPLES))('%s', (format) => {
    const bytes = SAMPLES[format]();
    const after = edited(bytes, set({}, { opus: 'replaygain', soundCheck: 'track' }));
    const [{ place }] = spelled(after);
    expect({
      format: formatOf(bytes),
      gainTag: place === 'vorbis' ? 'vorbis-comment' : place,
      isBakeable: editorOf(bytes).baker !== undefined,
      holdsSoundCheck: stored(after).soundCheckDb !== null,
    }).toEqual({
      format,
      gainTag: FORMATS[format].gainTag,
      isBakeable: FORMATS[format].isBakeable,
      holdsSoundCheck: holdsSoundCheck(format),
    });
  });
});

test('levelled AAC, MP2 and TTA files need an update once Sound Check is switched on, and FLAC does not', async () => {
  const folder = scratch();
  for (const extension of ['aac', 'flac', 'mp2', 'tta']) {
    writeFileSync(joinPath(folder, `a.${extension}`), tone(extension, [], { seconds: 1 }));
  }
  const engine = await testEngine();
  const selection = { paths: [folder] };
  const states = async () => {
    const { rows } = await engine.call('tracks.list', {});
    return Object.fromEntries(rows.map(({ format, state }) => [format, state]));
  };
  const levelled = { adts: 'upToDate', flac: 'upToDate', mp2: 'upToDate', tta: 'upToDate' };
  await engine.call('folders.add', { path: folder });
  await engine.call('apply', { selection });
  await expect.poll(states, { timeout: 20_000 }).toEqual(levelled);
  await engine.call('settings.set', { soundCheck: 'track' });
  await expect
    .poll(states, { timeout: 20_000 })
    .toEqual({ adts: 'needsUpdate', flac: 'upToDate', mp2: 'needsUpdate', tta: 'needsUpdate' });
  await engine.call('apply', { selection });
  await expect.poll(states, { timeout: 20_000 }).toEqual(levelled);
});
