import { existsSync, readFileSync } from 'node:fs';
import { join as joinPath } from 'node:path';
import { describe, expect, test } from 'vitest';
import { bufferSource } from '../../src-main/base/byte-source.ts';
import { shifted as shiftedView } from '../../src-main/changes/shifted.ts';
import { ROOT, SHARED } from '../support/files.ts';
import { ffmpeg } from '../support/programs.ts';
import { apeTag, freeform, id3, id3Title, join, m4a, patched, tone, txxx, userData } from '../tags/builders.ts';
import { clear, edited, editorOf, printOf, set, shifted, stored, texts } from '../tags/editing.ts';
import { rich, saved } from '../tags/judges.ts';
import {
  adts,
  adtsFrame,
  bytesOf,
  COUPLING,
  data,
  fill,
  pair,
  silentChannel,
  single,
  soundingChannel,
} from './aac-builders.ts';
import { busySource, compared, decoded, encoded } from './decoders.ts';

const baked = (bytes, steps) => edited(shifted(bytes, steps), set({}, {}, { bake: { steps } }));
const bakedSteps = (bytes) => editorOf(bytes).baker.bakedSteps(bufferSource(bytes));
const records = (bytes) => texts(bytes).filter((text) => /undo|minmax/i.test(text));

/** Four steps are a factor of exactly two, which a decoder's floats follow without any rounding. */
function expectHalved(before) {
  const after = shifted(before, -4);
  const [old, halved] = [decoded(before), decoded(after)];
  expect(old.some(Boolean)).toBe(true);
  expect([halved.length, halved.every((sample, i) => sample === old[i] / 2)]).toEqual([old.length, true]);
  expect(shifted(after, 4).equals(before)).toBe(true);
}

test('each of the twelve codebooks is a complete prefix code', () => {
  const tables = JSON.parse(readFileSync(joinPath(ROOT, 'src-main/tags/codecs/aac/tables.json'), 'utf8'));
  const books = [tables.scalefactorBook, ...tables.spectrumBooks];
  expect(books.map(({ codewords }) => codewords.length)).toEqual([121, 81, 81, 81, 81, 81, 81, 64, 64, 169, 169, 289]);
  for (const { lengths, codewords } of books) {
    const spans = lengths.map((length, i) => [codewords[i] / 2 ** length, (codewords[i] + 1) / 2 ** length]);
    spans.sort(([a], [b]) => a - b);
    expect([0, ...spans.map(([, end]) => end)]).toEqual([...spans.map(([start]) => start), 1]);
  }
});

describe('the decoded samples change by the gain alone, and the bytes come back', () => {
  const FRAGMENTS = ['-frag_duration', '200000', '-movflags'];
  test.each([
    ['M4A at a low bit rate', 'm4a', ['-b:a', '32k']],
    ['M4A at a high bit rate, with moov first', 'm4a', ['-b:a', '320k', '-movflags', 'faststart']],
    ['QuickTime', 'mov', ['-c:a', 'aac']],
    ['fragments behind listed samples', 'm4a', [...FRAGMENTS, 'frag_keyframe']],
    ['fragments that count from their own start', 'm4a', [...FRAGMENTS, 'empty_moov+default_base_moof']],
    ['ADTS', 'aac', []],
    ['ADTS with a program element', 'aac', ['-aac_pce', '1']],
  ])('%s', (_, extension, args) => expectHalved(encoded(extension, args)));

  // One rate for each table of bands.
  test.each([
    [1, 96000],
    [1, 64000],
    [3, 32000],
    [6, 22050],
    [2, 12000],
    [8, 8000],
  ])('%i channels at %i Hz', (channels, rate) =>
    expectHalved(encoded('m4a', ['-aac_coder', 'fast'], busySource(channels, rate, 0.4))),
  );

  for (const name of ['mediafile_full.m4a', 'picard_test-apev2.aac']) {
    const path = joinPath(SHARED, 'data', 'wild', name);
    test.skipIf(!existsSync(path))(`${name}, from another encoder`, () => expectHalved(readFileSync(path)));
  }

  test('pulses, data elements and fill elements of every form of length', () => {
    expectHalved(adts([data(3), single(soundingChannel(150, { pulse: true })), fill(1), fill(14), fill(15), fill(40)]));
    // FDK-AAC writes 14 bytes as 15 and an extension of 0.
    expectHalved(adts([single(soundingChannel(150)), `1101111${'0'.repeat(8 + 8 * 14)}`]));
  });

  test('M4A with a compact table of sizes', () => {
    const bytes = Buffer.from(encoded('m4a'));
    const at = bytes.indexOf('stsz');
    bytes.write('stz2', at);
    bytes.writeUInt32BE(16, at + 8);
    for (let i = 0; i < bytes.readUInt32BE(at + 12); i++) {
      bytes.writeUInt16BE(bytes.readUInt32BE(at + 16 + 4 * i), at + 16 + 2 * i);
    }
    expectHalved(bytes);
  });

  test('a step is 1.505 dB', () => {
    const { gainDb, restDb } = compared(decoded(encoded('aac')), decoded(shifted(encoded('aac'), 1)));
    expect([gainDb, restDb < -120]).toEqual([expect.closeTo(1.505, 3), true]);
  });
});

describe('MP4 with several tracks', () => {
  const VIDEO = ['-f', 'lavfi', '-i', 'testsrc=s=32x32:r=10:d=0.6', ...busySource()];
  const TRACKS = ['-map', '0', '-map', '1', '-map', '1', '-c:v', 'mpeg4', '-c:a', 'aac', '-c:a:1', 'ac3'];
  const others = (bytes) =>
    String(ffmpeg('-i', saved(bytes, 'a.mp4'), '-map', '0:v', '-map', '0:a:1', '-c', 'copy', '-f', 'framemd5', '-'));

  test.each([
    ['interleaved', []],
    ['in fragments that state no base', ['-frag_duration', '200000', '-movflags', 'delay_moov+omit_tfhd_offset']],
  ])('only the first audio track changes, when they are %s', (_, args) => {
    const before = encoded('mp4', [...TRACKS, ...args], VIDEO);
    expectHalved(before);
    expect(others(shifted(before, -4))).toBe(others(before));
  });

  test('chapters are no obstacle', () => expectHalved(rich('aac_chapters.m4a')));

  test('a file whose default audio track is not the first is refused', () => {
    const file = encoded('mp4', [...TRACKS, '-disposition:a:0', '0', '-disposition:a:1', 'default'], VIDEO);
    expect(() => shifted(file, 1)).toThrow(/default audio track is not the first/);
  });
});

describe('ADTS', () => {
  const stereo = (gain) => [data(2), pair(soundingChannel(gain), soundingChannel(gain + 5)), fill(3)];

  test.each([
    [1, true],
    [3, true],
    [3, false],
  ])('frames of %i blocks, with checksums %s, become those of the other level', (count, hasChecksums) => {
    const file = (gain) =>
      join(...Array(6).fill(adtsFrame(Array(count).fill(stereo(gain)), { channels: 2, hasChecksums })));
    expect(shifted(file(150), -3).equals(file(147))).toBe(true);
  });

  test('a wrong checksum is refused', () => {
    const file = adts(stereo(150), { channels: 2, hasChecksums: true });
    expect(() => shifted(patched(file, 7, [file[7] ^ 1]), 1)).toThrow(/checksum of a frame is wrong/);
  });

  test('tags between frames, and stray bytes before and behind them, stay as they are', () => {
    const recording = (audio) => join('end of a frame', audio, id3(3, [id3Title(3)]), audio, '\0\0\0');
    expect(shifted(recording(encoded('aac')), 2).equals(recording(shifted(encoded('aac'), 2)))).toBe(true);
  });
});

describe('the limits of global_gain', () => {
  const file = (channel) => adts([pair(soundingChannel(150), channel)], { channels: 2 });

  test.each([
    ['would reach 0', soundingChannel(3), -2, -3],
    ['would reach 255', soundingChannel(250), 4, 5],
    ['would take a scalefactor beyond 255', soundingChannel(190, { isRaised: true }), 5, 6],
  ])('a step that %s is refused', (_, channel, allowed, refused) => {
    expect(shifted(shifted(file(channel), allowed), -allowed).equals(file(channel))).toBe(true);
    expect(() => shifted(file(channel), refused)).toThrow(/out of range, which could not be reversed/);
  });

  test.each([0, 1, 255])('a silent channel at %i is no obstacle', (gain) => {
    const before = file(silentChannel(gain));
    for (const steps of [-4, 4]) expect(shifted(shifted(before, steps), -steps).equals(before)).toBe(true);
  });

  test('0 stays 0, as with aacgain, unless it could be heard', () => {
    const at = (gain) => adts([pair(soundingChannel(gain), soundingChannel(0))], { channels: 2 });
    expect(shifted(at(150), 2).equals(at(152))).toBe(true);
    expect(() => shifted(file(soundingChannel(0, { isRaised: true })), 2)).toThrow(/at the limit of their level/);
  });
});

describe('refusals', () => {
  /** The AudioSpecificConfig of ffmpeg's M4A has five bytes, behind the tag 5 and a length of four bytes. */
  function withConfig(text) {
    const bytes = encoded('m4a');
    return patched(bytes, bytes.indexOf(Buffer.from('0580808005', 'hex')) + 5, bytesOf(text));
  }
  const sound = single(soundingChannel(150));
  const lastSample = (change) => {
    const bytes = Buffer.from(encoded('m4a'));
    const at = bytes.indexOf('stco') - 8;
    bytes.writeUInt32BE(bytes.readUInt32BE(at) + change, at);
    return bytes;
  };

  test.each([
    ['HE-AAC', () => withConfig('0010101110010'), /is HE-AAC, and/],
    ['HE-AAC v2', () => withConfig('1110101110001'), /is HE-AAC v2,/],
    ['HE-AAC that only one frame gives away', () => join(adts([sound]), adtsFrame([[sound, fill(6, 13)]])), /HE-AAC/],
    ['HE-AAC with its own checksum', () => adts([sound, fill(20, 14)]), /HE-AAC/],
    ['AAC-LD', () => withConfig('1011101000010'), /is AAC-LD,/],
    ['xHE-AAC', () => withConfig('11111001010'), /is xHE-AAC,/],
    ['AAC Main', () => adts([sound], { profile: 0 }), /is AAC Main,/],
    ['AAC-SSR', () => adts([sound], { profile: 2 }), /is AAC-SSR,/],
    ['AAC-LTP', () => adts([sound], { profile: 3 }), /is AAC-LTP,/],
    ['ALAC', () => rich('alac.m4a'), /cannot be baked into Apple Lossless \(ALAC\)/],
    ['MP3 in MP4', () => encoded('mp4', ['-c:a', 'libmp3lame']), /cannot be baked into MP3 in an M4A/],
    ['encryption', () => patched(encoded('m4a'), encoded('m4a').lastIndexOf('mp4a'), 'drms'), /encrypted/],
    ['coupling', () => adts([sound, COUPLING]), /coupling channels/],
    ['a frame with more than its content', () => join(adts([sound]), adtsFrame([[sound, '111', data(2)]])), /goes on/],
    ['a sample that is a byte short', () => lastSample(-1), /ends before its content/],
    ['a sample that reaches beyond the media', () => lastSample(20), /outside the media data/],
    ['a last frame that is cut short', () => encoded('aac').subarray(0, -3), /last frame is cut short/],
    ['a hole between frames', () => join(adts([sound]), 'rest', adts([sound])), /belong to no frame/],
  ])('%s', (_, make, reason) => {
    const bytes = make();
    expect(() => editorOf(bytes).baker.shift(bufferSource(bytes), -1)).toThrow(reason);
  });
});

describe('records', () => {
  const mp4With = (items) => m4a(userData(Object.entries(items).map(([key, text]) => freeform(key, text))));
  const adtsWith = (text, audio = tone('aac')) => join(id3(3, [txxx(3, 'MP3GAIN_UNDO', text)]), audio);

  test.each([
    ['M4A', () => encoded('m4a'), 'mp4 mp3rgain_undo=-003,-003,N'],
    ['ADTS', () => encoded('aac'), 'id3v2 MP3GAIN_UNDO=+003,+003,N'],
  ])("%s gets mp3rgain's record, which adds up, outlasts clear, and goes with the bake", (_, make, record) => {
    const cleared = edited(baked(baked(make(), 2), -5), clear());
    expect([texts(cleared), bakedSteps(cleared), stored(cleared).bakedDb]).toEqual([[record], -3, -4.515]);
    expect([records(baked(cleared, 3)), printOf(baked(cleared, 3))]).toEqual([[], printOf(make())]);
  });

  test.each([
    ['aacgain', () => mp4With({ replaygain_undo: '-2,-2', replaygain_track_minmax: '9,99' }), 'replaygain_undo=-3,-3'],
    ['mp3rgain', () => mp4With({ mp3rgain_undo: '+002,+002,N', mp3rgain_minmax: '9,99' }), 'mp3rgain_undo=+003,+003,N'],
    ['both', () => mp4With({ replaygain_undo: '3,3', mp3rgain_undo: '+005,+005,N' }), 'replaygain_undo=-3,-3'],
    ['mp3rgain in ADTS', () => adtsWith('-002,-002,N'), 'MP3GAIN_UNDO=-003,-003,N'],
    [
      'mp3rgain in an APE tag',
      () => join(tone('aac'), apeTag({ MP3GAIN_UNDO: '-002,-002,N' })),
      'MP3GAIN_UNDO=-003,-003,N',
    ],
  ])('two steps by %s are shown, carried on and taken out', (_, make, record) => {
    const file = edited(edited(make()), clear());
    expect([stored(file).bakedDb, bakedSteps(file)]).toEqual([3.01, 2]);
    expect(new Set(records(baked(file, 1)).map((text) => text.split(' ')[1]))).toEqual(new Set([record]));
    expect(records(baked(file, -2))).toEqual([]);
  });

  test('a file that aacgain has restored counts as not baked', () => {
    expect(stored(mp4With({ replaygain_undo: '0,0' })).bakedDb).toBe(0);
  });

  test('a record that a converter copied into an ALAC file does not count', () => {
    const file = mp4With({ replaygain_undo: '-2,-2' });
    expect(stored(patched(file, file.lastIndexOf('mp4a'), 'alac')).bakedDb).toBe(0);
  });

  test.each([
    ['moved the channels apart', () => mp4With({ replaygain_undo: '-2,1' }), /different amounts/],
    ['was held at 255', () => adtsWith('-120,-120,N', adts([single(soundingChannel(255))])), /cannot be restored/],
    ['was held at 0', () => adtsWith('+160,+160,N', adts([single(soundingChannel(0))])), /cannot be restored/],
  ])('a bake that %s cannot be unbaked', (_, make, reason) => expect(() => bakedSteps(make())).toThrow(reason));
});

test('a file of more blocks than are cached reads the same in any order', () => {
  const frame = (gain) => adtsFrame([[single(soundingChannel(gain)), ...Array(20).fill(fill(260))]]);
  const [before, after] = [150, 147].map((gain) => Buffer.concat(Array(3600).fill(frame(gain))));
  const view = shiftedView(bufferSource(before), 'adts', -3);
  for (const offset of [0, before.length - 300_000, 5_000_000, 262_100]) {
    expect(view.read(offset, 300_000).equals(after.subarray(offset, offset + 300_000))).toBe(true);
  }
});
