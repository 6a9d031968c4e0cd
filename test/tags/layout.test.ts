import { crc32 } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { editorFor } from '../../src-main/tags/registry.ts';
import { fingerprint } from '../../src-main/tags/fingerprint.ts';
import { ffmpeg } from '../support/programs.ts';
import {
  atom,
  bareMp3,
  be,
  chunk,
  flac,
  flacPicture,
  freeform,
  id3,
  id3Frame,
  id3Title,
  id3v1,
  join,
  le,
  m4a,
  noise,
  ogg,
  oggCover,
  oggPackets,
  oggPages,
  patched,
  tone,
  txxx,
  userData,
  vorbisComment,
  wav,
  WAV_FORMAT,
} from './builders.ts';
import { clear, edited, isInPlace, journalBytes, plan, set, stored, texts } from './editing.ts';
import { lacks, madeBy, rich, saved, verdict } from './judges.ts';
import { ODD_FILES } from './odd-files.ts';

describe('the cost of a write', () => {
  const GAINS = [
    [-6.5, -7.5],
    [3.2, -7.5],
    [3.2, 4.2],
    [-12.5, -7.5],
    [-12.5, -13.5],
  ];
  test.each(['flac_bigart.flac', 'mp3_v24_bigart.mp3'])(
    'in %s is a few kilobytes in place, however the texts change in length',
    (name) => {
      for (const first of GAINS) {
        let bytes = rich(name);
        for (const [trackGain, albumGain] of [first, ...GAINS]) {
          const splices = plan(bytes, set({ trackGain, albumGain }));
          expect([first, trackGain, isInPlace(splices), journalBytes(splices) < 8192]).toEqual([
            first,
            trackGain,
            true,
            true,
          ]);
          bytes = edited(bytes, set({ trackGain, albumGain }));
        }
      }
    },
  );

  test.each([
    ['ID3v2', () => join(id3(3, [id3Frame(3, 'APIC', noise(200_000))], { padding: 500 }), bareMp3())],
    [
      'FLAC',
      () =>
        flac([
          [4, vorbisComment(['TITLE=T'])],
          [6, flacPicture(200_000)],
          [1, Buffer.alloc(500)],
        ]),
    ],
    ['Ogg', () => ogg('ogg', [oggCover(200_000)], { trailer: Buffer.alloc(500), segmentsPerPage: 16 })],
    ['MP4', () => m4a(userData([atom('covr', atom('data', noise(200_000)))], atom('free', Buffer.alloc(900))))],
  ])('of first tags into %s padding leaves the cover where it is', (_, build) => {
    const splices = plan(build(), set());
    expect(isInPlace(splices)).toBe(true);
    expect(journalBytes(splices)).toBeLessThan(2048);
  });

  test.each([
    ['flac_bigart.flac', () => rich('flac_bigart.flac')],
    ['mp3_v24_bigart.mp3', () => rich('mp3_v24_bigart.mp3')],
    ['Ogg', ODD_FILES['a large cover.ogg']],
    ['MP4', () => m4a(userData([freeform('replaygain_track_gain', '1'), atom('covr', atom('data', noise(200_000)))]))],
  ])('that moves the cover of %s leaves it out of the journal', (_, build) => {
    for (const edit of [set(), clear()]) expect(journalBytes(plan(build(), edit))).toBeLessThan(8192);
  });

  test.each([
    'ADTS.aac',
    'no other block.flac',
    'a large cover.opus',
    'moov first.m4a',
    'odd chunks.aiff',
    'no tag.dsf',
    'WMA.wma',
    'Matroska.mka',
  ])('that grows %s leaves padding for the next', (name) => {
    const first = edited(ODD_FILES[name](), set({ albumGain: null, albumPeak: null }));
    const splices = plan(first, set());
    expect([splices.length > 0, isInPlace(splices)]).toEqual([true, true]);
  });
});

describe('ID3v2', () => {
  test.skipIf(lacks('ffprobe'))(
    'a first tag repeats ID3v1, so that ffmpeg still shows it, and clear leaves that',
    () => {
      const shown = (bytes) =>
        verdict(bytes, 'a.mp3', 'ffprobe', '-v', 'error', '-show_entries', 'format_tags', '-of', 'flat')
          .output.split('\n')
          .filter((line) => !/replaygain/i.test(line))
          .sort();
      const before = rich('mp3_v1.mp3');
      const isAscii = (line) => !line.includes('artist');
      expect(shown(before).length).toBeGreaterThan(6);
      for (const bytes of [edited(before), edited(edited(before), clear())]) {
        expect(shown(bytes).filter(isAscii)).toEqual(shown(before).filter(isAscii));
      }
    },
  );

  test('a tag that has frames gets nothing from ID3v1', () => {
    expect(edited(join(id3(3, [id3Title(3)]), bareMp3(), id3v1())).includes('TALB')).toBe(false);
  });

  test('clear takes away a tag that held only gain', () => {
    for (const bytes of [bareMp3(), tone('wv'), rich('wav_info.wav'), ODD_FILES['no tag.dsf']()]) {
      expect(edited(edited(bytes), clear()).equals(bytes)).toBe(true);
    }
  });

  test('the extended header gets the new padding size and checksum', () => {
    const after = edited(ODD_FILES['an extended header with a checksum.mp3']());
    const tagEnd = after.length - bareMp3().length;
    const framesEnd = tagEnd - after.readUInt32BE(16);
    expect(after.toString('latin1', framesEnd - 8, framesEnd + 1)).toBe('1.204101\0');
    expect(after.readUInt32BE(20)).toBe(crc32(after.subarray(24, framesEnd)));
  });

  test('gain never lands inside a frame whose size is too small', () => {
    const frames = join(id3Title(3), patched(id3Frame(3, 'APIC', join('cover', Buffer.alloc(300), 'rest')), 4, be(5)));
    const after = edited(join(id3(3, [frames], { padding: 500 }), bareMp3()));
    expect([after.includes(frames), stored(after).trackGain]).toEqual([true, -6.5]);
  });

  test('version 2.4 with the frame sizes of 2.3 is read to its end', () => {
    const long = id3Frame(3, 'TALB', `\0${'a'.repeat(300)}`);
    const before = join(id3(4, [long, txxx(3, 'replaygain_track_gain', '1 dB')]), bareMp3());
    expect(stored(before).trackGain).toBe(1);
    expect(edited(before).includes(long)).toBe(true);
    expect(texts(edited(before))).toHaveLength(4);
  });

  test.skipIf(lacks('lame'))('a free-format MP3 is tagged', () => {
    const bytes = madeBy(tone('wav'), 'lame', (from, to) => ['--quiet', '--freeformat', '-b', '400', from, to]);
    expect(stored(edited(bytes))).toMatchObject({ trackGain: -6.5, conflicting: false });
  });
});

describe('Ogg', () => {
  const audioOf = (bytes) =>
    oggPackets(bytes)
      .toSpliced(1, 1)
      .map(({ data }) => data.toString('hex'));

  test.each(['a large cover.ogg', 'a large cover.opus', 'small pages.ogg', 'audio on the page of the comments.ogg'])(
    '%s keeps its packets and its page count',
    (name) => {
      const before = ODD_FILES[name]();
      expect(audioOf(edited(before))).toEqual(audioOf(before));
      expect(oggPages(edited(before))).toHaveLength(oggPages(before).length);
    },
  );

  test('comments that outgrow their pages get another, on which no packet ends, and the rest are renumbered', () => {
    const pages = oggPages(edited(ODD_FILES['a full page of comments.opus']()));
    expect(pages.map(({ sequence }) => sequence)).toEqual([0, 1, 2, 3]);
    expect(pages.slice(0, 3).map(({ granule }) => granule)).toEqual([0n, -1n, 0n]);
  });

  test('less padding is preferred to another page', () => {
    expect(oggPages(edited(ogg('opus', [`A=${'a'.repeat(255 * 255 - 200)}`])))).toHaveLength(3);
  });

  test('a header page with a wrong checksum is refused', () => {
    const bytes = ogg('ogg', ['TITLE=T']);
    expect(() => plan(patched(bytes, bytes.indexOf('TITLE'), 'X'), set())).toThrow(/Ogg pages/);
  });
});

describe('WAV', () => {
  const samples = noise(4000);
  test.each([
    ['no length, as from a pipe', 0xffffffff, 0xffffffff],
    ['a length of zero', 36, 0],
    ['too short a length', 4036, 1000],
    ['both lengths too short', 1036, 1000],
    ['too long a length', 4036, 4100],
  ])('with %s gets its tag before the audio, where it cannot land in it', (_, outer, inner) => {
    const bytes = join('RIFF', le(outer), 'WAVE', WAV_FORMAT, 'data', le(inner), samples);
    const after = edited(bytes);
    const audioChunk = bytes.subarray(36);
    expect(after.toString('latin1', 36, 40)).toBe('id3 ');
    expect(after.subarray(-audioChunk.length).equals(audioChunk)).toBe(true);
    expect(edited(after, clear()).equals(bytes)).toBe(true);
  });

  test.each(['odd chunks.wav', 'no final pad byte.wav', 'a wrong outer size.wav'])(
    '%s gets the right outer size',
    (name) => {
      const after = edited(ODD_FILES[name]());
      expect([after.readUInt32LE(4) + 8, after.length % 2]).toEqual([after.length, 0]);
    },
  );

  test('RF64 gets its size in the ds64 chunk', () => {
    const after = edited(ODD_FILES['RF64.wav']());
    expect([after.readUInt32LE(4), after.readUInt32LE(20) + 8]).toEqual([0xffffffff, after.length]);
  });

  test('with no samples still has none', () => {
    expect(ffmpeg('-i', saved(edited(wav(chunk('data', ''))), 'a.wav'), '-f', 'u8', '-')).toHaveLength(0);
  });

  test('gain in an ID3v2 tag before the chunks is brought into line', () => {
    const before = join(id3(3, [txxx(3, 'REPLAYGAIN_TRACK_GAIN', '1 dB')]), wav(chunk('data', samples)));
    expect(texts(edited(before)).filter((text) => text.includes('TRACK_GAIN'))).toEqual(
      Array(2).fill('id3v2 REPLAYGAIN_TRACK_GAIN=-6.50 dB'),
    );
  });

  test('an ID3v1 tag behind the chunks stays last', () => {
    const after = edited(join(wav(chunk('data', samples)), id3v1()));
    expect([after.readUInt32LE(4) + 8 + 128, after.subarray(-128)]).toEqual([after.length, id3v1()]);
  });
});

describe('Matroska', () => {
  const remuxed = (...args) =>
    madeBy(tone('mka', ['-c:a', 'libvorbis']), 'mkvmerge', (from, to) => ['-q', ...args, '-o', to, from]);

  test.skipIf(lacks('mkvmerge', 'mkvextract', 'ffprobe')).each([
    ['rich', () => rich('matroska.mka')],
    ['by mkvmerge', () => remuxed()],
    ['with no tags', () => remuxed('--no-global-tags', '--no-track-tags', '--disable-track-statistics-tags')],
  ])('%s has gain at levels 30 and 50, where mkvextract and ffmpeg find it', (_, build) => {
    const after = edited(build());
    const xml = verdict(after, 'a.mka', 'mkvextract', 'tags').output.replace(/\s+/g, '');
    expect(xml).toContain(
      '<TargetTypeValue>30</TargetTypeValue></Targets><Simple><Name>REPLAYGAIN_GAIN</Name><String>-6.50dB<',
    );
    expect(xml).toMatch(
      /<Targets(\/>|><TargetTypeValue>50<\/TargetTypeValue><\/Targets>)<Simple><Name>REPLAYGAIN_GAIN<\/Name><String>-12.25dB</,
    );
    expect(verdict(after, 'a.mka', 'ffprobe', '-hide_banner').output).toContain('REPLAYGAIN_GAIN');
    expect(verdict(edited(after, clear()), 'a.mka', 'mkvextract', 'tags')).toEqual({
      status: 0,
      output: expect.not.stringContaining('REPLAYGAIN'),
    });
  });
});

describe('limits', () => {
  /** A file of zeros but for its head, which notes its largest read. */
  function hugeFile(head, size) {
    const file = {
      size,
      largestRead: 0,
      readInto(target, offset) {
        const length = Math.max(0, Math.min(target.length, size - offset));
        target.fill(0);
        if (offset < head.length) head.copy(target, 0, offset);
        return length;
      },
      read(offset, length) {
        file.largestRead = Math.max(file.largestRead, length);
        const bytes = Buffer.alloc(length);
        return bytes.subarray(0, file.readInto(bytes, offset));
      },
    };
    return file;
  }
  const GB = 2 ** 30;

  test.each([
    ['mp3', () => bareMp3()],
    ['flac', () => rich('flac.flac')],
    ['opus', () => rich('opus.opus')],
    ['asf', () => rich('wma.wma')],
    ['wavpack', () => tone('wv')],
    ['wav', () => join('RIFF', le(3 * GB - 8), 'WAVE', WAV_FORMAT, 'data', le(3 * GB - 44))],
  ])('planning for 3 GB of %s reads no more than its tags', (format, head) => {
    const file = hugeFile(head(), 3 * GB);
    expect(journalBytes(editorFor(format).plan(file, set()))).toBeGreaterThan(0);
    expect(file.largestRead).toBeLessThan(100_000);
  });

  test('a gigabyte of metadata is refused with the limit named, and not read', () => {
    const file = hugeFile(join(atom('ftyp', 'M4A '), be(GB), 'moov'), 2 * GB);
    expect(() => editorFor('mp4').plan(file, set())).toThrow(/32 MB/);
    expect(() => fingerprint(file, 'mp4')).toThrow(/32 MB/);
    expect(file.largestRead).toBeLessThan(100_000);
  });

  test('a WAV that a tag would take beyond 4 GB is refused', () => {
    const file = hugeFile(join('RIFF', le(4 * GB - 108), 'WAVE', WAV_FORMAT, 'data', le(4 * GB - 144)), 4 * GB - 100);
    expect(() => editorFor('wav').plan(file, set())).toThrow(/4 GB/);
  });
});
