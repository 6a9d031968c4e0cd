import { describe, expect, test } from 'vitest';
import { apeTag, bareMp3, be, id3, id3Frame, join, le, musepack7, musepack8, patched, tone } from './builders.ts';
import { clear, edited, plan, restore, set, stored, texts } from './editing.ts';
import { lacks, python, rich, saved, verdict } from './judges.ts';

const inPlace = (bytes, place) => texts(bytes).filter((text) => text.startsWith(`${place} `));

describe('the LAME header', () => {
  /** With a peak of 0.5 and both words, and so with a checksum that is stale. */
  function withLameGain(source) {
    const gainAt = source.indexOf('Info') + 120 + 11;
    return patched(source, gainAt, join(be(2 ** 22), be(0x2c0a, 2), be(0x4c14, 2)));
  }
  const words = (bytes) => bytes.toString('hex', bytes.indexOf('Info') + 120 + 11).slice(0, 16);

  test('gets the words of the ReplayGain proposal, with the originator of each', () => {
    const before = withLameGain(tone('mp3'));
    expect(stored(before)).toMatchObject({ trackGain: 1, albumGain: 2, trackPeak: 0.5 });
    expect(words(edited(before, set({ trackPeak: 1, albumGain: 0.04 })))).toBe('008000002e414c00');
    expect(
      words(edited(before, set({ trackPeak: 1, albumGain: -0.04 }, {}, { byUser: { track: true, album: false } }))),
    ).toBe('008000002a414c00');
    expect(words(edited(before, clear()))).toBe('0000000000000000');
  });

  test.skipIf(lacks('ffprobe')).each([
    ['stereo', {}],
    ['mono', { channels: 1 }],
    ['MPEG-2', { rate: 22050 }],
    ['MPEG-2 mono', { rate: 22050, channels: 1 }],
  ])('of a %s file gets a checksum that makes ffmpeg use the gain', (_, options) => {
    const before = withLameGain(tone('mp3', ['-id3v2_version', '0'], options));
    const after = edited(before);
    const { output } = verdict(after.subarray(-before.length), 'a.mp3', 'ffprobe', '-hide_banner');
    expect(output).toMatch(/track gain - -6\.50.*album gain - -12\.30/);
  });

  test('comes back with its stale checksum', () => {
    const before = withLameGain(tone('mp3', ['-id3v2_version', '0']));
    expect(edited(edited(before), restore(before)).equals(before)).toBe(true);
  });

  test('gets no gain that it did not have', () => {
    expect(inPlace(edited(tone('mp3')), 'lame')).toEqual([]);
    expect(inPlace(edited(rich('mp3_none.mp3')), 'lame')).toEqual(['lame track gain=-6.5 dB (automatic)']);
  });

  test.each([
    ['an unknown name is ignored', 0x6e41, null, false],
    ['an unknown originator changes nothing', 0x3e41, -6.5, false],
    ['negative zero is no value', 0x2e00, null, true],
  ])('%s', (_, word, trackGain, untidy) => {
    const bytes = patched(tone('mp3'), tone('mp3').indexOf('Info') + 135, be(word, 2));
    expect(stored(bytes)).toMatchObject({ trackGain, untidy });
  });
});

describe('ID3v2 volume frames', () => {
  const rva2 = (name, ...channels) => id3Frame(4, 'RVA2', join(name, [0], ...channels));
  const master = join([1], be(1024, 2), [16], be(16384, 2));
  const before = () =>
    join(id3(4, [rva2('Track', [3, 0, 9, 0], master), rva2('album', master), rva2('normalize', master)]), bareMp3());

  test.skipIf(lacks('mutagen'))('RVA2 is brought into line, as mutagen reads it, and other names stay', () => {
    expect(stored(before())).toMatchObject({ trackGain: 2, trackPeak: 0.5, albumGain: 2 });
    const code = `def judge(path): return {f.desc: [f.gain, round(f.peak, 4)] for f in mutagen.File(path).tags.getall('RVA2')}`;
    const found = python(
      code,
      [set(), clear()].map((edit) => [saved(edited(before(), edit), 'a.mp3')]),
    );
    expect(found).toEqual([
      { Track: [9 / 512, 0], album: [-12.25, 1.2041], normalize: [2, 0.5] },
      { normalize: [2, 0.5] },
    ]);
  });

  test('a peak beyond what RVA2 holds is no conflict', () => {
    expect(stored(edited(before(), set({ trackPeak: 2.5 })))).toMatchObject({ trackPeak: 2.5, conflicting: false });
  });

  test('RGAD is brought into line, and goes on clear', () => {
    const rgad = (peak, track, album) => id3Frame(3, 'RGAD', join(be(peak), be(track, 2), be(album, 2)));
    const bytes = join(id3(3, [rgad(0x3f000000, 0x240a, 0x4414)]), bareMp3());
    expect(inPlace(bytes, 'rgad')).toEqual([
      'rgad track gain=1.0 dB (set by the producer)',
      'rgad album gain=2.0 dB (set by the producer)',
      'rgad track peak=0.500000',
    ]);
    expect(edited(bytes, set({ trackPeak: 1, albumGain: 51 })).includes(rgad(0x3f800000, 0x2e41, 0x4dfe))).toBe(true);
    expect(edited(bytes, clear()).equals(bareMp3())).toBe(true);
  });
});

describe('APEv2 on MP3', () => {
  test('conflicts with ID3v2 until it is brought into line', () => {
    expect(stored(rich('mp3_ape_v23.mp3'))).toMatchObject({ trackGain: -1.11, conflicting: true });
    expect(inPlace(edited(rich('mp3_ape_v23.mp3')), 'apev2')).toContain('apev2 REPLAYGAIN_TRACK_GAIN=-6.50 dB');
  });

  test("keeps mp3gain's records through clear", () => {
    expect(texts(edited(rich('mp3_ape.mp3'), clear()))).toEqual([
      'apev2 MP3GAIN_MINMAX=181,215',
      'apev2 MP3GAIN_UNDO=-005,-005,N',
    ]);
  });

  test('gets no gain if it had none', () => {
    const tag = apeTag({ Title: 'T' });
    expect(edited(join(bareMp3(), tag)).subarray(-tag.length).equals(tag)).toBe(true);
  });
});

describe("Musepack's header", () => {
  const tags = { trackGain: -6.5, trackPeak: 0.5, albumGain: 1.25, albumPeak: 1 };
  test.each([
    ['SV7', musepack7, join(le(16384, 2), le(65536 - 650, 2), le(32768, 2), le(125, 2))],
    // 256 × (64.82 + 6.5), 256 × 20 log 16384, 256 × (64.82 - 1.25) and 256 × 20 log 32768.
    ['SV8', musepack8, join(be(18258, 2), be(21578, 2), be(16274, 2), be(23119, 2))],
  ])('%s is read, written and emptied', (_, build, gain) => {
    expect(stored(build(gain))).toMatchObject({ trackGain: -6.5, albumGain: 1.25, albumPeak: expect.closeTo(1, 3) });
    const after = edited(build(), set(tags));
    expect(after.subarray(0, build().length).equals(build(gain))).toBe(true);
    expect(plan(after, set(tags))).toEqual([]);
    expect(edited(after, clear()).equals(build())).toBe(true);
  });
});
