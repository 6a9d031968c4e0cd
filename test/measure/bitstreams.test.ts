import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { BitstreamDetector } from '../../src-main/audio/bitstream/detector.ts';
import { openPcm } from '../../src-main/audio/pcm-stream.ts';
import { mayBeMismeasured } from '../../src-main/audio/released-measurements.ts';
import { bufferSource } from '../../src-main/base/byte-source.ts';
import { FLOAT32 } from '../../src-main/base/pcm-format.ts';
import { render } from '../../src-main/export/render.ts';
import { identify } from '../../src-main/tags/registry.ts';
import { DEFAULT_EFFECTS } from '../../src-shared/effects.ts';
import { exported as exportedByEngine } from '../export/copies.ts';
import { scratch } from '../support/files.ts';
import {
  DECODERS,
  encode,
  expectNear,
  fileOf,
  inspectedLoudness,
  measure,
  measureSamples,
  previewLoudness,
  taskContext,
} from '../support/measuring.ts';
import { concatenate, interleave, musicLike, riffChunk, seeded, sine, writeWave } from '../support/signals.ts';

const folder = scratch();
const at = (name) => join(folder, name);
const RATE = 48000;
/** By BS.1770 this measures -20 LUFS, and so must whatever carries it. */
const tone = writeWave(at('tone.wav'), Array(2).fill(sine({ db: -20, seconds: 2 })));
const coded = (name, ...args) => readFileSync(encode(tone, at(name), '-strict', '-2', ...args));
const swapped = (bytes) => Buffer.from(bytes).swap16();
const silence = (seconds) => Buffer.alloc(seconds * RATE * 4);

/** A stereo WAV file around little-endian samples. */
function carrier(samples, { rate = RATE, bytes = 2 } = {}) {
  const format = Buffer.from('01000200000000000000000000000000', 'hex');
  format.writeUInt32LE(rate, 4);
  format.writeUInt32LE(rate * 2 * bytes, 8);
  format.writeUInt16LE(2 * bytes, 12);
  format.writeUInt16LE(8 * bytes, 14);
  const chunks = [Buffer.from('WAVE'), riffChunk('fmt ', format), riffChunk('data', Buffer.concat(samples))];
  return fileOf('carrier.wav', riffChunk('RIFF', Buffer.concat(chunks)));
}

/** ETSI TS 102 114 §5.3: 14 bits in each word, with the sign extended. */
function inFourteenBits(bytes) {
  const bits = [...bytes].map((byte) => byte.toString(2).padStart(8, '0')).join('');
  return Buffer.from(Int16Array.from(bits.match(/.{14}/g), (word) => (parseInt(word, 2) << 18) >> 18).buffer);
}

/** DoP 1.1 from a sigma-delta modulator of the second order, with a tone at -20 dB in both channels. */
function dop(seconds, firstMarker = 0x05) {
  const bitRate = 64 * 44100;
  const frames = Buffer.alloc(Math.round((seconds * bitRate) / 16) * 6);
  for (let frame = 0, [first, second, output] = [0, 0, 1]; frame < frames.length / 6; frame++) {
    let word = frame % 2 ? firstMarker ^ 0xff : firstMarker;
    for (let bit = 0; bit < 16; bit++) {
      first += 0.1 * Math.sin((2 * Math.PI * 1000 * (16 * frame + bit)) / bitRate) - output;
      second += first - output;
      output = second >= 0 ? 1 : -1;
      word = 2 * word + Number(output > 0);
    }
    for (const channel of [0, 1]) frames.writeUIntLE(word, 6 * frame + 3 * channel, 3);
  }
  return frames;
}

// At these bit rates a frame of 512 samples fills 512 frames of its carrier.
const dts = swapped(coded('16.dts', '-b:a', '1536000'));
const dts14 = inFourteenBits(coded('14.dts', '-b:a', '1344000'));
const ac3 = coded('ac3.spdif', '-c:a', 'ac3');
const DOP_CARRIER = { rate: 176400, bytes: 3 };
const dsd = dop(1);
/** Bursts of TrueHD, which is type 22, in name only. */
const foreign = Buffer.from(ac3);
for (let burst = 0; burst < foreign.length; burst += 6144) foreign.writeUInt16LE(22, burst + 4);

const contained = (path, extension, ...args) => encode(path, join(path, '..', `contained.${extension}`), ...args);
/** ffmpeg would decode the DTS in a WAV file, so this tells it that the samples are bare. */
function dtsIn(extension, codec, ...args) {
  const path = join(scratch(), `dts.${extension}`);
  const input = ['-f', 's16le', '-ar', String(RATE), '-ac', '2', '-i', fileOf('dts.raw', dts14), '-map', '1'];
  return encode(tone, path, ...input, '-c:a', codec, ...args);
}

async function expectCarried(path, kind, options = {}) {
  const context = taskContext();
  const measured = await measure(path, { ...options, context });
  expect(measured).toMatchObject({ bitstream: { kind, isDecoded: true }, damage: null, channels: 2 });
  expectNear(measured.loudnessSingle, -20, 0.3);
  expect(context.running.size).toBe(0);
}

async function exported(path) {
  const source = { path, home: folder, format: 'wav', durationSeconds: 2, ffmpeg: null };
  const output = join(scratch(), 'copy.flac');
  const request = { source, format: 'flac', quality: null, effects: DEFAULT_EFFECTS, gainDb: -3 };
  return { ...(await render(request, output, taskContext())), output };
}

describe.each(DECODERS)('with %s, the audio is measured that is carried by', (ffmpeg) => {
  test.each([
    ['DTS in 16 bits', 'dts', () => carrier([dts])],
    ['DTS in 16 bits, big-endian', 'dts', () => carrier([swapped(dts)])],
    ['DTS in 14 bits', 'dts', () => carrier([dts14])],
    ['DTS in 14 bits, big-endian', 'dts', () => carrier([swapped(dts14)])],
    ['DTS that starts and ends in mid-frame', 'dts', () => carrier([dts14.subarray(1000, -1000)])],
    ['DTS between long silences', 'dts', () => carrier([silence(30), dts14, silence(5)])],
    ['AC-3 in bursts', 'ac3', () => carrier([silence(1), ac3])],
    ['AC-3 in bursts, big-endian', 'ac3', () => carrier([swapped(ac3)])],
    ['E-AC-3 in bursts', 'ac3', () => carrier([coded('eac3.spdif', '-c:a', 'eac3')], { rate: 4 * RATE })],
    ['DTS in bursts', 'dts', () => carrier([coded('dts.spdif', '-c:a', 'dca', '-b:a', '768k')])],
    ['MP2 in bursts', 'iec61937', () => carrier([coded('mp2.spdif', '-c:a', 'mp2')])],
    ['DoP in FLAC', 'dsd', () => contained(carrier([Buffer.alloc(60000), dsd], DOP_CARRIER), 'flac')],
  ])('%s', (_, kind, make) => expectCarried(make(), kind, { ffmpeg }));
});

test.each([
  ['flac', 'flac'],
  ['flac', 'flac', '-sample_fmt', 's32'],
  ['oga', 'flac'],
  ['aiff', 'pcm_s16be'],
  ['wav', 'pcm_s24le'],
  ['w64', 'pcm_s16le'],
  ['m4a', 'alac'],
  ['wv', 'wavpack'],
  ['tta', 'tta'],
  ['mka', 'flac'],
  ['caf', 'pcm_s24be'],
])('DTS is found in .%s as %s %s', (...how) => expectCarried(dtsIn(...how), 'dts'));

test.each([
  ['DTS in FLAC', () => dtsIn('flac', 'flac')],
  ['AC-3 after silence', () => carrier([silence(3), ac3])],
  ['DoP', () => carrier([dsd], DOP_CARRIER)],
])('%s is inspected, previewed and exported as the audio that it carries', async (_, make) => {
  const path = make();
  expectNear(await inspectedLoudness(path), -20, 0.3, 'inspect');
  expectNear(await previewLoudness(path), -20, 0.3, 'preview');
  expectNear(await previewLoudness(path, { startSeconds: 0.3, durationSeconds: 0.6 }), -20, 0.5, 'excerpt');
  const { output, notes } = await exported(path);
  expectNear((await measure(output)).loudnessSingle, -23, 0.3, 'export');
  expect(notes).toEqual([expect.stringMatching(/disguised as PCM/)]);
});

test('the player can start a bitstream at its very end, or leave it early', async () => {
  const path = carrier([dts14]);
  for (const startSeconds of [1.9, 2, 9]) expect(await previewLoudness(path, { startSeconds })).toBeNull();
  const context = taskContext();
  await (await openPcm(dtsIn('flac', 'flac'), { ffmpeg: null, context })).close();
  expect(context.running.size).toBe(0);
});

test('a bitstream that cannot be decoded has a length and no level, and is neither played nor exported', async () => {
  const path = carrier([foreign]);
  expect(await measure(path)).toMatchObject({
    bitstream: { kind: 'iec61937', isDecoded: false },
    durationSeconds: foreign.length / 4 / RATE,
    sampleRate: RATE,
    channels: 2,
    loudnessSingle: null,
    rg1GainDb: null,
    samplePeak: 0,
    truePeak: 0,
  });
  for (const use of [inspectedLoudness, previewLoudness, exported]) {
    await expect(use(path)).rejects.toMatchObject({ kind: 'refused', message: expect.stringMatching(/disguised/) });
  }
});

test('a bitstream that follows real audio, or whose frames are garbage, is not decoded', async () => {
  const music = Buffer.from(Int16Array.from(musicLike({ seconds: 8, swingDb: 0 }), (sample) => sample * 32767).buffer);
  const garbled = Buffer.from(dts.map((byte, index) => (index % 2048 < 6 ? byte : music[index])));
  for (const samples of [[music, dts, dts], [garbled]]) {
    expect((await measure(carrier(samples))).bitstream).toEqual({ kind: 'dts', isDecoded: false });
  }
});

test('a carrier that is cut short is damaged', async () => {
  const measured = await measure(fileOf('cut.wav', readFileSync(carrier([dts])).subarray(0, 250_000)));
  expect(measured).toMatchObject({ bitstream: { isDecoded: true }, damage: expect.stringMatching(/are missing/) });
});

test('noise, music and signals that resemble sync words or markers are not taken for a bitstream', () => {
  const random = seeded(3);
  const repeated = (...words) => Float32Array.from({ length: 200_000 }, (_, i) => words[i % words.length] / 32768);
  const signals = {
    'white noise': Float32Array.from({ length: 2_000_000 }, () => 2 * random() - 1),
    music: interleave([1, 2].map((seed) => musicLike({ seed, seconds: 2 }))),
    'clipping in opposite phase': repeated(...Array(50).fill([32766, -32767]).flat(), ...Array(100).fill(0)),
    'a steady offset': repeated(0xf872 - 65536, 0x4e1f),
    'a tone at half the rate': repeated(1400.25, 1400.25, -1400.25, -1400.25),
    'one frame of DTS in music': concatenate(repeated(32766, -32767, -1000).subarray(0, 3), musicLike()),
  };
  for (const [name, samples] of Object.entries(signals)) {
    const detector = new BitstreamDetector({ sampleRate: 176400, channels: 2, channelMask: 0, encoding: FLOAT32 });
    expect(detector.examine(new Uint8Array(samples.buffer), samples.length >> 1), name).toBeNull();
  }
});

test('measurements of bitstreams as PCM are singled out by their peaks, and those of music are not', () => {
  const flac = bufferSource(readFileSync(contained(tone, 'flac')));
  const asPcm = (bytes, { rate = RATE, bytes: width = 2 } = {}) => {
    const sample = (index) => bytes.readIntLE(index * width, width) / 2 ** (8 * width - 1);
    const length = Math.floor(bytes.length / width / 2);
    return measureSamples(
      [0, 1].map((side) => Float32Array.from({ length }, (_, i) => sample(2 * i + side))),
      { rate },
    );
  };
  const isDoubted = (figures, file = flac) => mayBeMismeasured(file, identify(file), { ...figures, damage: null });
  const bitstreams = [asPcm(dts), asPcm(dts14), asPcm(swapped(dts14)), asPcm(ac3), asPcm(dsd, DOP_CARRIER)];
  expect(bitstreams.map((figures) => isDoubted(figures))).toEqual(Array(5).fill(true));
  const music = measureSamples([musicLike(), sine({ db: 0 })]);
  expect(isDoubted(music)).toBe(false);
  expect(isDoubted(music, bufferSource(readFileSync(carrier([dts14]))))).toBe(true);
});

test('an export skips a bitstream that cannot be decoded, and copies the rest of its album', async () => {
  const album = scratch();
  copyFileSync(carrier([foreign]), join(album, '1.wav'));
  copyFileSync(tone, join(album, '2.wav'));
  const { fileOf } = await exportedByEngine(album, { format: 'flac', gain: 'album' });
  expect(fileOf('1.wav')).toMatchObject({ result: 'skipped', reason: expect.stringMatching(/disguised as PCM/) });
  expect(fileOf('2.wav')).toMatchObject({ result: 'written', gain: expect.closeTo(2, 1) });
});
