import { describe, expect, test } from 'vitest';
import { bufferSource } from '../../src-main/base/byte-source.ts';
import { ffmpeg } from '../support/programs.ts';
import { apeTag, bareMp3, join, noise, ogg, oggPages, tone } from './builders.ts';
import { clear, edited, editorOf, printOf, restore, set, shifted, stored, texts } from './editing.ts';
import { changedBy, lacks, levelDb, madeBy, rich, saved, verdict } from './judges.ts';

const baked = (bytes, steps, albumRange) => edited(shifted(bytes, steps), set({}, {}, { bake: { steps, albumRange } }));
const bakedSteps = (bytes) => editorOf(bytes).baker.bakedSteps(bufferSource(bytes));
const records = (bytes) => texts(bytes).filter((text) => text.includes('MP3GAIN'));
const mp3gain = (bytes, ...args) => changedBy(bytes, 'a.mp3', 'mp3gain', (path) => ['-q', '-c', ...args, path]);

const withFrameCrcs = () => madeBy(tone('wav'), 'lame', (from, to) => ['--quiet', '-p', '--noreplaygain', from, to]);

describe('MP3', () => {
  const KINDS = [
    ['stereo', {}],
    ['mono', { channels: 1 }],
    ['MPEG-2', { rate: 22050 }],
    ['MPEG-2.5 mono', { rate: 8000, channels: 1 }],
  ];

  test.each(KINDS)('a %s file gets 1.505 dB a step, and comes back', (_, options) => {
    const before = tone('mp3', [], options);
    const after = shifted(before, -3);
    expect(levelDb(after, 'a.mp3') - levelDb(before, 'a.mp3')).toBeCloseTo(-4.515, 2);
    expect(printOf(after)).not.toBe(printOf(before));
    expect(shifted(after, 3).equals(before)).toBe(true);
  });

  test.skipIf(lacks('mp3gain', 'lame')).each([...KINDS, ['checksummed', null]])(
    'mp3gain and Evengain each undo the other in a %s file',
    (_, options) => {
      const before = options ? tone('mp3', [], options) : withFrameCrcs();
      const theirs = mp3gain(before, '-g', '2');
      expect(printOf(shifted(before, 2))).toBe(printOf(theirs));
      expect(printOf(shifted(theirs, -bakedSteps(theirs)))).toBe(printOf(before));
      expect(printOf(mp3gain(baked(baked(before, 2), -5), '-u'))).toBe(printOf(before));
    },
  );

  test.skipIf(lacks('mp3gain'))('the records are those that mp3gain writes, and accumulate', () => {
    const before = rich('mp3_v24_v1.mp3');
    expect(records(baked(baked(before, 2), -5)).sort()).toEqual(
      records(mp3gain(mp3gain(mp3gain(before), '-g', '2'), '-g', '-5')).sort(),
    );
  });

  test('the records tell what is baked in, and go again on restore', () => {
    const after = baked(baked(bareMp3(), 2), -5, { min: 7, max: 210 });
    expect(records(after)).toEqual(
      expect.arrayContaining(['apev2 MP3GAIN_UNDO=+003,+003,N', 'apev2 MP3GAIN_ALBUM_MINMAX=007,210']),
    );
    expect([bakedSteps(after), stored(after).bakedDb]).toEqual([-3, -4.515]);
    expect(edited(shifted(after, 3), restore(bareMp3())).equals(bareMp3())).toBe(true);
  });

  test.skipIf(lacks('lame'))('a frame checksum stays right, and one that was wrong comes back', () => {
    const complaints = (bytes) => () =>
      ffmpeg(
        '-v',
        'fatal',
        '-xerror',
        '-err_detect',
        'crccheck+explode',
        '-i',
        saved(bytes, 'a.mp3'),
        '-f',
        'null',
        '-',
      );
    const before = withFrameCrcs();
    expect(complaints(shifted(before, 4))).not.toThrow();
    // At 128 kbit/s and 48 kHz a frame has 384 bytes.
    before[3 * 384 + 4] ^= 0x55;
    expect(complaints(shifted(before, 4))).toThrow();
    expect(shifted(shifted(before, 4), -4).equals(before)).toBe(true);
  });

  test('frames behind garbage are shifted too', () => {
    const [before, after] = [bareMp3(), shifted(bareMp3(), 2)].map((audio) => join(audio, 'x', noise(700), audio));
    expect(shifted(before, 2).equals(after)).toBe(true);
  });

  test('a step that could not be reversed is refused before any splice is made', () => {
    const { baker } = editorOf(bareMp3());
    const file = bufferSource(bareMp3());
    const { min, max } = baker.range(file);
    for (const steps of [256 - max, -min]) expect(() => baker.shift(file, steps)).toThrow(/could not be reversed/);
    expect(shifted(shifted(bareMp3(), 255 - max), max - 255).equals(bareMp3())).toBe(true);
  });

  test.skipIf(lacks('mp3gain')).each([
    ['held at 0', ['-g', '-200'], /limit of MP3, so the audio cannot be restored/],
    ['held at 255', ['-g', '120'], /limit of MP3, so the audio cannot be restored/],
    ['let wrap', ['-w', '-g', '-200'], /wrap around/],
  ])('a level that mp3gain %s cannot be unbaked', (_, args, reason) => {
    const after = mp3gain(tone('mp3'), ...args);
    expect(() => bakedSteps(after)).toThrow(reason);
    expect(records(edited(after, clear()))).toEqual(records(after));
  });

  test.skipIf(lacks('mp3gain'))('a large change by mp3gain that reached no limit can be unbaked', () => {
    const after = mp3gain(tone('mp3'), '-w', '-g', '-60');
    expect(printOf(shifted(after, -bakedSteps(after)))).toBe(printOf(tone('mp3')));
  });

  test('channels that mp3gain changed by different amounts are refused', () => {
    expect(() => bakedSteps(join(bareMp3(), apeTag({ MP3GAIN_UNDO: '+001,+003,N' })))).toThrow(/different amounts/);
  });
});

describe('Opus', () => {
  test('the header gain changes the decoded level, and comes back', () => {
    const before = rich('opus.opus');
    const after = shifted(before, -1000);
    expect(levelDb(after, 'a.opus') - levelDb(before, 'a.opus')).toBeCloseTo(-1000 / 256, 2);
    expect(stored(baked(before, -1000)).bakedDb).toBe(-1000 / 256);
    expect(printOf(after)).not.toBe(printOf(before));
    expect(shifted(after, 1000).equals(before)).toBe(true);
  });

  test.skipIf(lacks('opusinfo'))('opusinfo finds the gain in every link of a chain', () => {
    const after = shifted(join(ogg('opus', []), ogg('opus', [], { serial: 8 })), 512);
    expect(verdict(after, 'a.opus', 'opusinfo').output.match(/Playback gain: .*/g)).toEqual(
      Array(2).fill('Playback gain: 2 dB'),
    );
    expect(oggPages(after)).toHaveLength(6);
  });

  /** A file whose encoder has set a gain of -3 dB in the header. */
  const encoded = () => shifted(ogg('opus', ['TITLE=T']), -768);
  const record = (bytes) => texts(bytes).filter((text) => text.includes('EVENGAIN_BAKE'));

  test("the encoder's gain is not baked, and is what the header returns to", () => {
    expect([bakedSteps(encoded()), stored(encoded()).bakedDb]).toEqual([0, 0]);
    const cleared = edited(baked(baked(encoded(), -500), 100), clear());
    expect([record(cleared), bakedSteps(cleared)]).toEqual([['vorbis EVENGAIN_BAKE=-768,-1168'], -400]);
    const unbaked = baked(cleared, 400);
    expect([record(unbaked), printOf(unbaked)]).toEqual([[], printOf(encoded())]);
  });

  test('a record that a converter copied from another file does not count', () => {
    const converted = ogg('opus', ['EVENGAIN_BAKE=0,-500']);
    expect([bakedSteps(converted), record(baked(converted, 20))]).toEqual([0, ['vorbis EVENGAIN_BAKE=0,20']]);
  });

  test('a bake that left no record is carried on or taken out by the steps that the journal gives', () => {
    const old = shifted(encoded(), -500);
    const rebaked = (steps) => edited(shifted(old, steps), set({}, {}, { bake: { steps, heldSteps: -500 } }));
    expect(record(rebaked(100))).toEqual(['vorbis EVENGAIN_BAKE=-768,-1168']);
    expect([record(rebaked(500)), printOf(rebaked(500))]).toEqual([[], printOf(encoded())]);
  });

  test('a gain beyond the header is refused', () => {
    expect(() => shifted(ogg('opus', []), 32768)).toThrow(/beyond what an Opus header can hold/);
  });
});
