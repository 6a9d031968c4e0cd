import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { EffectChain } from '../../src-main/effects/chain.ts';
import { DEFAULT_EFFECTS } from '../../src-shared/effects.ts';
import { copyInto, hasShared, RICH, scratch, SHARED } from '../support/files.ts';
import { ffmpeg, makeTone } from '../support/programs.ts';
import { concatenate } from '../support/signals.ts';
import { largestDifference, listener, peakDb, rmsDb } from './listener.ts';

/** The left channel, as one run of ffmpeg decodes it. */
function decoded(path) {
  const bytes = ffmpeg(
    '-i',
    path,
    '-vn',
    '-af',
    'aformat=sample_fmts=flt,pan=mono|c0=c0',
    '-ar',
    '48000',
    '-f',
    'f32le',
    'pipe:1',
  );
  return new Float32Array(Uint8Array.from(bytes).buffer);
}

function makeSweep(path, args = []) {
  ffmpeg('-f', 'lavfi', '-i', 'aevalsrc=0.5*sin(2*PI*(100+50*t)*t)|0.1*sin(900*t):s=44100:d=5.5', ...args, path);
  return path;
}

async function expectWholeAndUnbroken(source, names) {
  const folder = scratch();
  for (const name of names) copyInto(folder, join(source, name));
  const { whole } = await listener(folder);
  for (const name of names) {
    const [left] = await whole(name);
    const expected = decoded(join(folder, name));
    expect(left.length, name).toBe(expected.length);
    expect(largestDifference(left, expected), name).toBeLessThan(1e-4);
  }
}

test('the pieces of every format join into the very samples of one decode', () =>
  expectWholeAndUnbroken(
    RICH,
    'aac.m4a aiff.aiff alac.m4a flac.flac matroska.mka mp3_v24.mp3 opus.opus vorbis.ogg wav.wav wavpack.wv wma.wma'.split(
      ' ',
    ),
  ));

test.skipIf(!hasShared)('so do those of APE, DSD, Musepack and TTA', () =>
  expectWholeAndUnbroken(join(SHARED, 'data', 'rich'), ['ape.ape', 'dsf.dsf', 'mpc.mpc', 'tta.tta']),
);

test('a piece can start at any frame, and there is none beyond the end', async () => {
  const folder = scratch();
  const paths = ['sweep.flac', 'sweep.mp3'].map((name) => makeSweep(join(folder, name)));
  const { piece } = await listener(folder);
  for (const path of paths) {
    const expected = decoded(path);
    for (const frame of [170_001, 123]) {
      const [left] = await piece(path, { frame });
      expect(left).toHaveLength(48000);
      expect(largestDifference(left, expected.subarray(frame))).toBeLessThan(1e-3);
    }
    expect((await piece(path, { frame: 48000 * 60 }))[0]).toHaveLength(0);
  }
});

test('any rate and channel count plays in stereo, each channel at the level that it was measured for', async () => {
  const folder = scratch();
  const solo = (channels, channel) =>
    Array.from({ length: channels }, (_, c) => (c === channel ? '0.1*sin(2*PI*1000*t)' : '0')).join('|');
  const surround = (name, channel) =>
    ffmpeg('-f', 'lavfi', '-i', `aevalsrc=${solo(6, channel)}:c=5.1:d=1`, join(folder, name));
  makeTone(join(folder, 'mono.wav'), { db: -20, rate: 8000, channels: 1 });
  makeTone(join(folder, 'high.wav'), { db: -20, rate: 384000, seconds: 1 });
  ffmpeg('-f', 'lavfi', '-i', `aevalsrc=${solo(9, 8)}:d=1`, join(folder, 'nine.wav'));
  surround('centre.wav', 2);
  surround('lfe.wav', 3);
  surround('back-right.wav', 5);
  const { engine, piece } = await listener(folder);
  const levels = async (name) => (await piece(name)).map((side) => Math.round(rmsDb(side) * 10) / 10);

  expect(await levels('high.wav')).toEqual([-23, -23]);
  expect(await levels('mono.wav')).toEqual([-23, -23]);
  expect(await levels('centre.wav')).toEqual([-26, -26]);
  expect(await levels('nine.wav')).toEqual([-26, -26]);
  // ITU-R BS.1770 leaves out the LFE, and counts surrounds 1.5 dB more.
  expect(await levels('lfe.wav')).toEqual([-Infinity, -Infinity]);
  expect(await levels('back-right.wav')).toEqual([-Infinity, -21.5]);
  await engine.call('settings.set', { mono: 'single' });
  expect(await levels('mono.wav')).toEqual([-26, -26]);
});

test('effects come at each gain, in step with the original, as the chain that exports gives them', async () => {
  const folder = scratch();
  makeSweep(join(folder, 'sweep.flac'));
  const { whole } = await listener(folder);
  const settings = { ...DEFAULT_EFFECTS, boostDb: 3, brickwallDb: -2 };
  const [left, right, quiet, , limited] = await whole('sweep.flac', { effects: { settings, gainsDb: [-9, 9] } });

  expect(
    largestDifference(
      quiet,
      left.map((sample) => sample * 10 ** (-6 / 20)),
    ),
  ).toBeLessThan(1e-6);
  expect(peakDb(limited)).toBeCloseTo(-2, 1);
  const chain = new EffectChain({ sampleRate: 48000, channels: 2 }, settings, 9);
  const interleaved = Float32Array.from(
    { length: 2 * left.length },
    (_, index) => (index % 2 ? right : left)[index >> 1],
  );
  const exported = concatenate(chain.process(interleaved).slice(), chain.flush());
  expect(
    largestDifference(
      limited,
      exported.filter((_, index) => index % 2 === 0),
    ),
  ).toBe(0);
});

test('the equalizer changes the balance and, as in an export, not the loudness', async () => {
  const folder = scratch();
  makeTone(join(folder, 'mid.flac'), { db: -20, hz: 630, seconds: 3 });
  ffmpeg('-f', 'lavfi', '-i', 'aevalsrc=0.01*sin(2*PI*63*t)|0.1*sin(2*PI*6300*t):d=3', join(folder, 'apart.flac'));
  const { piece } = await listener(folder);
  const hear = (name, gainsDb) => {
    const settings = { ...DEFAULT_EFFECTS, equalizer: { layout: 'three-band', shape: 'smooth', gainsDb } };
    return piece(name, { frame: 48000, effects: { settings, gainsDb: [0] } }).then((sides) => sides.map(rmsDb));
  };
  const [bass, treble, equalizedBass, equalizedTreble] = await hear('apart.flac', [6, 0, 0]);
  expect(Math.abs(equalizedBass - equalizedTreble - (bass - treble) - 6)).toBeLessThan(0.5);
  const [before, , after] = await hear('mid.flac', [0, 9, 0]);
  expect(after).toBeCloseTo(before, 1);
});

test('listeners who pause or leave keep nobody else from a worker', async () => {
  const folder = scratch();
  const expected = decoded(makeSweep(join(folder, 'sweep.flac')));
  const { engine, piece } = await listener(folder);
  const streams = ['a', 'b', 'c', 'd', 'e'];
  for (const frame of [0, 48000]) {
    for (const stream of streams) {
      expect(
        largestDifference((await piece('sweep.flac', { stream, frame }))[0], expected.subarray(frame)),
      ).toBeLessThan(1e-4);
    }
  }
  const cut = expect(piece('sweep.flac', { stream: 'f' })).rejects.toMatchObject({ kind: 'cancelled' });
  await engine.call('preview.close', { stream: 'f' });
  await cut;
});

test('what cannot be played is named with the cause', async () => {
  const folder = scratch();
  const gone = makeTone(join(folder, 'gone.flac'));
  writeFileSync(join(folder, 'text.mp3'), 'Not music. '.repeat(100));
  const { engine, piece } = await listener(folder);
  const failure = (work) => work.catch(({ kind, message }) => `${kind}: ${message}`);
  const loud = { settings: { ...DEFAULT_EFFECTS, boostDb: 19 }, gainsDb: [0] };

  expect(await failure(piece('gone.flac', { effects: loud }))).toMatch(/^usage: .*Boost must be from 0 to 18 dB/s);
  for (const frame of [-1, 0.5, 'soon'])
    expect(await failure(piece('gone.flac', { frame }))).toMatch(/^usage: .*frame/s);
  expect(await failure(piece('text.mp3'))).toContain('text.mp3: ');
  expect(await failure(engine.preview(999, new Request('evengain://app/preview/999?stream=a&frame=0')))).toMatch(
    /^not-found/,
  );
  rmSync(gone);
  expect(await failure(piece('gone.flac'))).toBe(`failed: ${gone}: There is no such file or folder.`);
  rmSync(folder, { recursive: true });
  await engine.scan(folder);
  expect(await failure(piece('gone.flac'))).toContain('offline');
});
