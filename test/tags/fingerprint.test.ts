import { describe, expect, test } from 'vitest';
import {
  bareMp3,
  flac,
  id3,
  id3Title,
  join,
  noise,
  ogg,
  oggCover,
  oggPages,
  patched,
  tone,
  vorbisComment,
} from './builders.ts';
import { formatOf, printOf } from './editing.ts';
import { rich } from './judges.ts';
import { ODD_FILES } from './odd-files.ts';

const flipped = (bytes, offset) => patched(bytes, offset, [bytes[offset] ^ 1]);

describe('identify', () => {
  test.each([
    ['mp3', 'a rip that starts mid-frame.mp3'],
    ['mp3', 'junk between tag and audio.mp3'],
    ['mp2', 'layer II.mp2'],
    ['adts', 'ADTS.aac'],
    ['flac', 'ID3 before and after.flac'],
    ['vorbis', 'a chain.ogg'],
    ['opus', 'a large cover.opus'],
    ['oggflac', 'FLAC in Ogg.oga'],
    ['mp4', 'fragments.m4a'],
    ['wav', 'odd chunks.wav'],
    ['rf64', 'RF64.wav'],
    ['aiff', 'odd chunks.aiff'],
    ['dsf', 'no tag.dsf'],
    ['wavpack', 'WavPack with ID3v1.wv'],
    ['tta', 'TTA.tta'],
    ['asf', 'WMA.wma'],
    ['matroska', 'a live stream.webm'],
  ])('finds %s in %s', (format, name) => expect(formatOf(ODD_FILES[name]())).toBe(format));

  test.each([
    ['an empty file', () => Buffer.alloc(0)],
    ['text', () => join('Not music.\n'.repeat(100))],
    ['noise', () => noise(300_000)],
    ['a tag alone', () => id3(3, [id3Title(3)])],
    ['a tag that is cut short', () => id3(3, [noise(9000)]).subarray(0, 500)],
    ...['avi', 'ts', 'mpg', 'flv', 'caf', 'w64', 'nut'].map((extension) => [
      `MP3 frames in ${extension}`,
      () => tone(extension, ['-c:a', 'libmp3lame'], { rate: 44100 }),
    ]),
  ])('takes %s for no format that can be tagged', (_, build) => expect(formatOf(build())).toBe('other'));
});

describe('the fingerprint', () => {
  test.each([
    'mp3_v24.mp3',
    'flac.flac',
    'vorbis.ogg',
    'opus.opus',
    'aac.m4a',
    'alac.m4a',
    'wav.wav',
    'aiff.aiff',
    'wavpack.wv',
    'wma.wma',
    'matroska.mka',
  ])('of %s changes with one bit of audio', (name) =>
    expect(printOf(flipped(rich(name), Math.floor(rich(name).length * 0.7)))).not.toBe(printOf(rich(name))),
  );

  test.each([
    ["an MP3's encoder delay", 'mp3_none.mp3', 'LAME', 22],
    ["FLAC's sample rate", 'flac.flac', 'fLaC', 19],
    ["Opus's header gain", 'opus.opus', 'OpusHead', 16],
    ["Opus's pre-skip", 'opus.opus', 'OpusHead', 10],
    ['an MP4 edit list', 'aac.m4a', 'elst', 19],
    ['an MP4 sample size', 'aac.m4a', 'stsz', 19],
    ['an MP4 chunk offset', 'aac.m4a', 'stco', 15],
    ["WAV's sample rate", 'wav.wav', 'fmt ', 12],
    ["Matroska's codec data", 'matroska.mka', 'fLaC', 19],
  ])('changes with %s', (_, name, landmark, offset) => {
    expect(printOf(flipped(rich(name), rich(name).indexOf(landmark) + offset))).not.toBe(printOf(rich(name)));
  });

  test("changes with Ogg's last granule position, which trims the end", () => {
    const bytes = rich('vorbis.ogg');
    expect(printOf(flipped(bytes, bytes.length - oggPages(bytes).at(-1).page.length + 6))).not.toBe(printOf(bytes));
  });

  test("changes with FLAC's channel mask, which decides what each channel counts for", () => {
    const withMask = (mask) =>
      flac([[4, vorbisComment([`WAVEFORMATEXTENSIBLE_CHANNEL_MASK=${mask}`])]], tone('flac', [], { channels: 3 }));
    expect(printOf(withMask('0x0007'))).not.toBe(printOf(withMask('0x000B')));
  });

  test('does not depend on how Ogg is paginated, in any link of a chain', () => {
    const link = (serial, options) => ogg('ogg', [oggCover(options.segmentsPerPage * 1000)], { serial, ...options });
    const [one, other] = [{ segmentsPerPage: 3 }, { segmentsPerPage: 255, sharing: true }].map((options) =>
      join(link(1, options), link(2, options)),
    );
    expect(printOf(one)).toBe(printOf(other));
  });

  test.each([
    ['FLAC', () => patched(rich('flac.flac'), 43, [255, 255, 255])],
    ['MP4', () => patched(rich('aac.m4a'), rich('aac.m4a').indexOf('trak') - 4, [127])],
    ['WAV', () => patched(rich('wav_info.wav'), rich('wav_info.wav').indexOf('data') + 4, [0, 0, 0, 0])],
    ['Ogg', () => patched(rich('vorbis.ogg'), rich('vorbis.ogg').lastIndexOf('OggS', 15000), 'junk')],
    ['MP3', () => join(bareMp3(), noise(900), bareMp3())],
  ])('of a damaged %s file still covers the audio', (_, build) => {
    expect(printOf(flipped(build(), Math.floor(build().length * 0.7)))).not.toBe(printOf(build()));
  });
});
