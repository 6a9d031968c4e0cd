import { describe, expect, test } from 'vitest';
import { bufferSource } from '../../src-main/base/byte-source.ts';
import { fieldChanges } from '../../src-main/tags/edit/field-changes.ts';
import { readStoredGain } from '../../src-main/tags/stored-gain.ts';
import { NO_GAIN_TAGS } from '../../src-shared/gain-tags.ts';
import { flac, ogg, tone, vorbisComment } from './builders.ts';
import { clear, edited, plan, restore, set, spelled, stored, texts } from './editing.ts';
import { lacks, python, rich, saved } from './judges.ts';

const withComments = (...comments) => flac([[4, vorbisComment(comments)]]);

describe('reading', () => {
  test.each([
    ['-6.50 dB', -6.5],
    ['+3.2 dB', 3.2],
    ['-6,50 dB', -6.5],
    [' -6.5', -6.5],
    ['-4.080000 db', -4.08],
    ['0.00 dB', 0],
    ['-0.00 dB', 0],
    ['loud', null],
    ['', null],
    ['Infinity', null],
  ])('a gain of "%s" is %s', (text, value) => {
    expect(stored(withComments(`Replaygain_Track_Gain=${text}`))).toMatchObject({
      trackGain: value,
      untidy: value === null,
    });
  });

  test('keys in three cases with different values conflict, and one copy is left', () => {
    const before = withComments(
      'REPLAYGAIN_TRACK_GAIN=-1 dB',
      'replaygain_track_gain=-2 dB',
      'ReplayGain_Track_Gain=-3 dB',
    );
    expect(stored(before)).toMatchObject({ trackGain: -1, conflicting: true, untidy: true });
    expect(texts(edited(before)).filter((text) => /track_gain/i.test(text))).toEqual([
      'vorbis REPLAYGAIN_TRACK_GAIN=-6.50 dB',
    ]);
  });

  test('equal duplicates are untidy and do not conflict', () => {
    const bytes = withComments('REPLAYGAIN_TRACK_GAIN=-1 dB', 'REPLAYGAIN_TRACK_GAIN=-1.00 dB');
    expect(stored(bytes)).toMatchObject({ conflicting: false, untidy: true });
  });

  test('a broken container has no fields', () => {
    const { stored, fields } = readStoredGain(bufferSource(rich('flac.flac').subarray(0, 200)), 'flac');
    expect(fields).toEqual([]);
    expect(stored).toMatchObject(NO_GAIN_TAGS);
  });
});

describe('writing', () => {
  test('a stale reference loudness goes, and so does album gain that is not asked for', () => {
    const before = withComments('REPLAYGAIN_REFERENCE_LOUDNESS=89.0 dB', 'REPLAYGAIN_ALBUM_GAIN=1 dB');
    expect(stored(before).untidy).toBe(true);
    expect(texts(edited(before, set({ trackGain: -0.001, albumGain: null, albumPeak: null })))).toEqual([
      'vorbis REPLAYGAIN_TRACK_GAIN=0.00 dB',
      'vorbis REPLAYGAIN_TRACK_PEAK=0.988312',
    ]);
  });

  test('a gain that another program spelled with a plus sign is already right', () => {
    const bytes = withComments('REPLAYGAIN_TRACK_GAIN=+3.20 dB');
    expect(plan(bytes, set({ ...NO_GAIN_TAGS, trackGain: 3.2 }))).toEqual([]);
  });

  test.each([
    ['flac.flac', 'auto', 'REPLAYGAIN_TRACK_GAIN'],
    ['flac.flac', 'lower', 'replaygain_track_gain'],
    ['aac.m4a', 'auto', 'replaygain_track_gain'],
    ['aac.m4a', 'upper', 'REPLAYGAIN_TRACK_GAIN'],
    ['opus.opus', 'lower', 'r128_track_gain'],
  ])('%s with key case %s has %s', (name, keyCase, key) => {
    const fields = spelled(edited(rich(name), set({}, { keyCase })));
    expect(fields.filter(({ slot }) => slot === 'trackGain').map((field) => field.key)).toEqual([key]);
  });

  test("early vorbisgain's keys are brought into line, and go on clear", () => {
    const before = ogg('ogg', ['RG_RADIO=-3.1 dB', 'RG_AUDIOPHILE=-2.1 dB', 'RG_PEAK=0.5']);
    expect(stored(before)).toMatchObject({ trackGain: -3.1, albumGain: -2.1, trackPeak: 0.5 });
    expect(texts(edited(before)).slice(4)).toEqual([
      'vorbis RG_RADIO=-6.50 dB',
      'vorbis RG_AUDIOPHILE=-12.25 dB',
      'vorbis RG_PEAK=0.988312',
    ]);
    expect(texts(edited(before, clear()))).toEqual([]);
  });

  test.each([
    ['r128', ['r128']],
    ['replaygain', ['vorbis']],
    ['both', ['vorbis', 'r128']],
  ])('the Opus mode %s leaves only its own keys', (opus, places) => {
    const after = edited(ogg('opus', ['R128_TRACK_GAIN=0', 'REPLAYGAIN_TRACK_GAIN=1 dB']), set({}, { opus }));
    expect([...new Set(spelled(after).map(({ place }) => place))]).toEqual(places);
    expect(stored(after)).toMatchObject({
      opus,
      trackGain: -6.5,
      albumGain: -12.25,
      conflicting: false,
      untidy: false,
    });
  });

  test('a format with no place for tags is refused with the reason', () => {
    expect(() => plan(tone('au'), set())).toThrow(/no place for gain tags/);
  });
});

describe.each(['mp3_v23.mp3', 'aac.m4a'])('Sound Check in %s', (name) => {
  const soundCheck = (bytes) =>
    spelled(bytes)
      .filter(({ slot }) => slot === 'soundCheck')
      .map(({ text }) => text);
  // 1000 and 2500 × 10^0.65 are 4467 and 11167, and 0.988312 × 32768 is 32385.
  const FOR_TRACK = ' 00001173 00001173 00002B9F 00002B9F 00000000 00000000 00007E81 00007E81 00000000 00000000';

  test('stays through apply and clear unless it is asked for', () => {
    expect(soundCheck(rich(name))).toHaveLength(1);
    for (const edit of [set(), clear()]) expect(soundCheck(edited(rich(name), edit))).toEqual(soundCheck(rich(name)));
  });

  test('follows the track or the album, within what its fields hold, and goes on clear', () => {
    const byTrack = edited(rich(name), set({}, { soundCheck: 'track' }));
    expect(soundCheck(byTrack)).toEqual([FOR_TRACK]);
    expect(stored(edited(byTrack, set({}, { soundCheck: 'album' }))).soundCheckDb).toBe(-12.25);
    expect(soundCheck(edited(byTrack, set({ trackGain: -40 }, { soundCheck: 'track' })))[0]).toMatch(/^( 0000FFFE){4}/);
    expect(soundCheck(edited(byTrack, clear({ soundCheck: 'track' })))).toEqual([]);
    expect(soundCheck(edited(byTrack, restore(rich(name))))).toEqual(soundCheck(rich(name)));
  });

  test.skipIf(lacks('mutagen'))('is made where mutagen finds it', () => {
    const bytes = edited(tone(name.slice(-3)), set({}, { soundCheck: 'track' }));
    const code = `def judge(path):
    f = mutagen.File(path)
    return str(f['COMM:iTunNORM:eng']) if 'COMM:iTunNORM:eng' in f else f['----:com.apple.iTunes:iTunNORM'][0].decode()`;
    expect(python(code, [[saved(bytes, name)]])).toEqual([FOR_TRACK]);
  });
});

test('field changes pair keys of any case, and list what is added and removed', () => {
  const before = spelled(
    withComments('replaygain_track_gain=1 dB', 'REPLAYGAIN_TRACK_GAIN=2 dB', 'REPLAYGAIN_TRACK_PEAK=0.5'),
  );
  const after = spelled(
    withComments('REPLAYGAIN_TRACK_GAIN=3 dB', 'REPLAYGAIN_TRACK_PEAK=0.5', 'REPLAYGAIN_ALBUM_GAIN=4 dB'),
  );
  expect(fieldChanges(before, after)).toEqual([
    { place: 'vorbis', key: 'REPLAYGAIN_TRACK_GAIN', before: '1 dB', after: '3 dB' },
    { place: 'vorbis', key: 'REPLAYGAIN_ALBUM_GAIN', before: null, after: '4 dB' },
    { place: 'vorbis', key: 'REPLAYGAIN_TRACK_GAIN', before: '2 dB', after: null },
  ]);
});
