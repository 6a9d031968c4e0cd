import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { flawOf } from '../../src-main/arrival/flaws.ts';
import { bufferSource } from '../../src-main/base/byte-source.ts';
import { hasShared, RICH, ROOT, SHARED } from '../support/files.ts';
import { lacks } from '../support/judges.ts';
import { encodeAll, encodedBy, verdictOn, withZeros, zeroed } from './samples.ts';

const SIZED = {
  'xing.mp3': '-b:a 192k',
  'a.flac': '',
  'a.ogg': '-c:a libvorbis',
  'a.opus': '-c:a libopus -b:a 256k -vbr off',
  'a.oga': '-c:a flac',
  'moov-last.m4a': '-aac_coder fast',
  'moov-first.m4a': '-c:a alac -movflags +faststart',
  'pcm.mov': '-c:a pcm_s16le -movflags +faststart',
  'a.wav': '',
  'rf64.wav': '-rf64 always',
  'a.aiff': '',
  'a.wv': '',
  'a.tta': '',
  'a.wma': '',
  'flac.mka': '-c:a flac',
  'pcm.mka': '-c:a pcm_s16le',
  'a.caf': '',
  'a.au': '',
  'a.w64': '',
};
/** These do not say how long they are, so only a cut within a frame or a fragment shows. */
const UNSIZED = {
  'bare.mp3': '-b:a 192k -write_xing 0',
  'a.mp2': '',
  'a.aac': '-aac_coder fast',
  'fragments.m4a': '-c:a alac -movflags empty_moov -frag_duration 1000000',
  'piped.flac': '',
  'piped.mka': '-c:a flac',
};
const ALL = { ...SIZED, ...UNSIZED, 'piped.wav': '', 'piped.aiff': '', 'piped.wv': '', 'piped.wma': '' };
const PCM = /wav$|aiff|pcm|caf|\.au|w64/;

const noise = encodeAll('noise', ALL);
const quiet = [encodeAll('gaps', ALL), encodeAll('silence', ALL)];
const blockNear = (bytes, share) => 4096 * Math.floor((bytes.length * share) / 4096);

function offsetsOf(bytes, pattern) {
  const offsets = [];
  for (let at = bytes.indexOf(pattern); at >= 0; at = bytes.indexOf(pattern, at + 1)) offsets.push(at);
  return offsets;
}

describe('a whole file', () => {
  test.each(Object.keys(ALL))('%s is whole, loud or with digital silence', (name) => {
    expect([noise, ...quiet].map((files) => verdictOn(files[name]))).toEqual(['whole', 'whole', 'whole']);
  });

  test.each(['xing.mp3', 'bare.mp3', 'a.flac', 'a.ogg', 'moov-first.m4a', 'a.wav', 'a.aiff', 'a.wv', 'flac.mka'])(
    '%s may have zeros, junk or an ID3v1 tag behind it',
    (name) => {
      const tails = [Buffer.alloc(20_000), Buffer.from('-- junk --'.repeat(50)), withZeros(Buffer.from('TAG'), 125)];
      expect(tails.map((tail) => verdictOn(Buffer.concat([noise[name], tail])))).toEqual(['whole', 'whole', 'whole']);
    },
  );

  test('zeros before an MP3, and between two that were joined, are padding', () => {
    const mp3 = noise['xing.mp3'];
    expect(verdictOn(Buffer.concat([Buffer.alloc(8192), mp3]))).toBe('whole');
    expect(verdictOn(Buffer.concat([withZeros(mp3, 8192), mp3]))).toBe('whole');
  });

  test('silence is no hole on a file system that compresses it away', () => {
    expect(verdictOn(quiet[1]['a.wav'], { isSparse: true })).toBe('whole');
    expect(verdictOn(quiet[0]['a.tta'], { isSparse: true })).toBe('whole');
  });

  test.skipIf(lacks('flac'))('FLAC may be padded, and may store silence as it is', () => {
    const plain = ['-0', '--disable-constant-subframes', '--disable-fixed-subframes', '-b', '4096', '-P', '262144'];
    const bytes = encodedBy('flac', 'plain.flac', (path) => [...plain, '-o', path, quiet[0].wav]);
    expect(bytes.includes(Buffer.alloc(8000), 300_000)).toBe(true);
    expect(verdictOn(bytes)).toBe('whole');
    expect(verdictOn(zeroed(bytes, blockNear(bytes, 0.25), blockNear(bytes, 0.25) + 16384))).toBe('holes');
  });

  const filesIn = (folder) => readdirSync(folder).flatMap((name) => (name.endsWith('.tsv') ? [] : join(folder, name)));
  const notWhole = (folders) => folders.flatMap(filesIn).filter((path) => verdictOn(readFileSync(path)) !== 'whole');

  test('every fixture is whole', () => {
    expect(notWhole([RICH, join(ROOT, 'test', 'fixtures', 'he-aac')])).toEqual([]);
  });

  test.skipIf(!hasShared)('every file from other projects is whole', () => {
    expect(notWhole(['wild', 'rich', 'undecodable'].map((name) => join(SHARED, 'data', name)))).toEqual([]);
  });
});

describe('a file that is cut short', () => {
  test.each([...Object.keys(SIZED), ...Object.keys(UNSIZED)])('%s shows a cut in its audio', (name) => {
    const bytes = noise[name];
    const cuts = [0.1, 0.5, 0.9].map((share) => bytes.subarray(0, Math.floor(bytes.length * share) | 1));
    expect(cuts.map((cut) => verdictOn(cut))).toEqual(['cut', 'cut', 'cut']);
  });

  test.each([
    // At 192 kbit/s and 48 kHz, every frame starts with these bytes.
    ['xing.mp3', Buffer.from('fffbb4', 'hex')],
    ['a.flac', noise['a.flac'].subarray(noise['a.flac'].indexOf('fff8', 'hex')).subarray(0, 3)],
    ['a.ogg', 'OggS'],
    ['a.opus', 'OggS'],
    ['a.wv', 'wvpk'],
    ['moov-last.m4a', 'moov', -4],
    ['moov-first.m4a', 'mdat', -4],
    ['fragments.m4a', 'mdat', -4],
    ['flac.mka', Buffer.from('1f43b675', 'hex')],
  ])('%s shows a cut between two frames, pages or atoms', (name, start, shift = 0) => {
    const offsets = offsetsOf(noise[name], start).filter((offset) => offset > 1000 || shift);
    for (const offset of [offsets.at(offsets.length >> 1), offsets.at(-1)]) {
      expect(verdictOn(noise[name].subarray(0, offset + shift))).toBe('cut');
    }
  });

  test.each([
    ['mp3_v24_bigart.mp3', 100_000],
    ['flac_bigart.flac', 100_000],
    ['vorbis.ogg', 5000],
    ['wma.wma', 1000],
    ['mp3_ape.mp3', -40],
    ['mp3_v1.mp3', -40],
    ['wavpack.wv', -40],
    ['wav.wav', -40],
    ['aac.m4a', -40],
  ])('%s shows a cut in its tag', (name, end) => {
    expect(verdictOn(readFileSync(join(RICH, name)).subarray(0, end))).toBe('cut');
  });

  test('an MP4 file whose media data has no size shows the cut by its table of samples', () => {
    const bytes = Buffer.from(noise['moov-first.m4a']);
    bytes.writeUInt32BE(0, bytes.indexOf('mdat') - 4);
    expect([verdictOn(bytes), verdictOn(bytes.subarray(0, -1000))]).toEqual(['whole', 'cut']);
  });
});

describe('a file with holes', () => {
  test.each([...Object.keys(SIZED), ...Object.keys(UNSIZED)])('%s shows one at its start, middle and end', (name) => {
    const bytes = noise[name];
    const middle = blockNear(bytes, 0.4);
    const holes = [zeroed(bytes, 0, 16384), zeroed(bytes, middle, middle + 16384), zeroed(bytes, middle)];
    expect(holes.map((each) => verdictOn(each))).toEqual(['holes', 'holes', 'holes']);
  });

  test.each(Object.keys(SIZED))('%s shows one that lies off the boundaries of blocks', (name) => {
    const bytes = noise[name];
    const start = blockNear(bytes, 0.4) + 1000;
    // Only the room that the file takes on the disk tells such a hole in plain samples from silence.
    const stats = { isSparse: PCM.test(name) };
    const holes = [zeroed(bytes, start, start + 20_000), zeroed(bytes, start)];
    expect(holes.map((each) => verdictOn(each, stats))).toEqual(['holes', 'holes']);
  });

  test("a missing piece of a torrent shows in a WAV file by the piece's length", () => {
    expect(verdictOn(zeroed(noise['a.wav'], 100_002, 100_002 + 2 ** 18))).toBe('holes');
  });

  test.each(['mp3_v24_bigart.mp3', 'flac_bigart.flac'])('%s shows one in its cover', (name) => {
    expect(verdictOn(zeroed(readFileSync(join(RICH, name)), 2 ** 18, 2 ** 19))).toBe('holes');
  });
});

test.skipIf(lacks('lame'))('an MP3 file of free format shows a cut by its count of bytes', () => {
  const bytes = encodedBy('lame', 'free.mp3', (path) => ['--freeformat', '-b', '400', '-f', quiet[0].wav, path]);
  expect([bytes, bytes.subarray(0, 100_000)].map((each) => verdictOn(each))).toEqual(['whole', 'cut']);
});

test.skipIf(lacks('mpcenc'))('Musepack shows cuts and holes', () => {
  const bytes = encodedBy('mpcenc', 'a.mpc', (path) => [noise.wav, path]);
  const versions = [bytes, bytes.subarray(0, 30_000), zeroed(bytes, 16384, 32768)];
  expect(versions.map((each) => verdictOn(each))).toEqual(['whole', 'cut', 'holes']);
});

test.for([
  ['rich/ape.ape', 'holes'],
  ['wild/mutagen_silence-44-s.tak', 'holes'],
  ['wild/mutagen_empty.spx', 'holes'],
  ['wild/mediafile_full.dsf'],
  ['wild/mutagen_click.mpc'],
])('%s, which ffmpeg cannot make, shows what is missing', ([name, holes], { skip }) => {
  const path = join(SHARED, 'data', name);
  skip(!existsSync(path));
  const bytes = readFileSync(path);
  expect(verdictOn(bytes.subarray(0, bytes.length >> 1))).toBe('cut');
  if (holes) expect(verdictOn(zeroed(bytes, blockNear(bytes, 0.5), blockNear(bytes, 0.5) + 8192))).toBe(holes);
});

test('no bytes make a check throw, whatever format they are taken for', () => {
  const formats = ['mp3', 'flac', 'vorbis', 'mp4', 'wav', 'dsf', 'wavpack', 'ape', 'tak', 'tta', 'musepack', 'asf'];
  const own = { mp3: 'xing.mp3', flac: 'a.flac', vorbis: 'a.ogg', mp4: 'moov-first.m4a', wav: 'a.wav', asf: 'a.wma' };
  const samples = { ...own, wavpack: 'a.wv', tta: 'a.tta', matroska: 'flac.mka', other: 'a.caf' };
  const spoiled = fc.property(
    fc.constantFrom(...formats, 'matroska', 'other'),
    fc.array(fc.tuple(fc.nat(900), fc.nat(255)), { maxLength: 12 }),
    fc.option(fc.nat(20_000)),
    (format, edits, length) => {
      const bytes = Buffer.from(quiet[1][samples[format] ?? 'a.wma'].subarray(0, length ?? undefined));
      for (const [offset, value] of edits) bytes[offset] = value;
      expect(['cut', 'holes', null]).toContain(flawOf(bufferSource(bytes), format, false));
    },
  );
  fc.assert(spoiled, { seed: 1, numRuns: 1500 });
});

test('a whole file costs its headers, its tail and a few bytes of each block', () => {
  const wav = noise['a.wav'];
  const long = Buffer.concat([wav, ...Array(10).fill(wav.subarray(1000))]);
  long.writeUInt32LE(0xffffffff, long.indexOf('data') + 4);
  for (const [format, bytes] of [
    ['wav', long],
    ['flac', noise['a.flac']],
    ['oggflac', noise['a.oga']],
    ['mp4', noise['moov-first.m4a']],
  ]) {
    const source = bufferSource(bytes);
    let count = 0;
    const counted = {
      size: source.size,
      read: (offset, length) => ((count += length), source.read(offset, length)),
      readInto: (target, offset) => ((count += target.length), source.readInto(target, offset)),
    };
    expect(flawOf(counted, format, false)).toBe(null);
    expect(count, format).toBeLessThan(100_000 + bytes.length / 200);
  }
});
