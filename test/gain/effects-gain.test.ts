import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { groupGain } from '../../src-main/export/gains.ts';
import { soundOf } from '../../src-renderer/listen/sound.ts';
import { pieceRequestSchema } from '../../src-shared/commands/listen.ts';
import { DEFAULT_EFFECTS } from '../../src-shared/effects.ts';
import { gainFor } from '../../src-shared/gain.ts';
import { shapedGainsDb } from '../../src-shared/preview.ts';
import { DEFAULT_SETTINGS, SETTINGS } from '../../src-shared/setting-values.ts';
import { amplitude } from '../support/signals.ts';

const NO_STORED_GAIN = { albumGain: null, albumPeak: null };

function levels(loudness, truePeakDb, samplePeakDb = truePeakDb) {
  const peaks = { samplePeak: amplitude(samplePeakDb), truePeak: amplitude(truePeakDb) };
  return { loudnessSingle: loudness, loudnessDual: loudness, rg1GainDb: 0, ...peaks };
}

function trackView(own, album, settings) {
  return {
    audio: { ...own, channels: 2 },
    gain: gainFor(own, settings),
    albumGain: album && gainFor(album, settings),
    stored: NO_STORED_GAIN,
  };
}

test('with no limiter, a boosted album is held to the true peak of its loudest track, whichever track is heard', () => {
  // The album wants +2 dB and the boost adds 6, but a true peak of -3 dB leaves room for only 3 of those 8.
  const album = levels(-20, -3.005, -5);
  const effects = { ...DEFAULT_EFFECTS, boostDb: 6, limiter: 'off' };
  const quietTrack = trackView(levels(-30, -15), album, DEFAULT_SETTINGS);
  expect(soundOf(quietTrack, 'album', effects, DEFAULT_SETTINGS).gainDb + 6).toBeCloseTo(3, 6);
  expect(groupGain(album, 0, { gain: 'album', effects, settings: DEFAULT_SETTINGS })).toEqual({
    gainDb: -3,
    withheldDb: 5,
  });
});

test('making up for an equalizer that lowers the loudness does not take the peaks past the ceiling', () => {
  // The equalizer takes 4 dB off the loudness and nothing off the peak, which has 2 dB of room.
  const effects = { ...DEFAULT_EFFECTS, limiter: 'off' };
  const sound = soundOf(trackView(levels(-19, -2.005), null, DEFAULT_SETTINGS), 'track', effects, DEFAULT_SETTINGS);
  expect(shapedGainsDb(sound.effects, { loudnessShiftDb: -4, peakFactor: 1 })).toEqual([2, 2]);
});

test('a request that gives only its gains has the shift in loudness taken off them', () => {
  const { effects } = pieceRequestSchema.parse({ stream: 'a', frame: 0, effects: { settings: {}, gainsDb: [1, -2] } });
  expect(shapedGainsDb(effects, { loudnessShiftDb: 3, peakFactor: 2 })).toEqual([-2, -5]);
});

test('effects are heard at the gain that an export would use, and a single at its track gain', () => {
  const db = (min, max) => fc.integer({ min, max });
  const measured = fc.record({ loudness: db(-40, -5), peakDb: db(-20, 3), betweenSamplesDb: db(0, 3) });
  const cases = fc.record({
    own: measured,
    album: fc.option(measured, { freq: 3 }),
    shift: fc.record({ loudness: db(-6, 6), peakDb: db(-6, 12) }),
    boostDb: db(0, 18),
    limiter: fc.constantFrom('lookahead', 'soft', 'off'),
    clip: fc.constantFrom(...SETTINGS.clip.choices),
    ceiling: db(-20, 6),
    mode: fc.constantFrom('track', 'album'),
  });
  const levelsOf = ({ loudness, peakDb, betweenSamplesDb }, shift = { loudness: 0, peakDb: 0 }) =>
    levels(loudness + shift.loudness, peakDb + shift.peakDb - 0.005, peakDb - betweenSamplesDb);
  const property = fc.property(cases, ({ own, album, shift, boostDb, limiter, clip, ceiling, mode }) => {
    const settings = { ...DEFAULT_SETTINGS, clip, ceiling };
    const effects = { ...DEFAULT_EFFECTS, boostDb, limiter };
    const basis = (mode === 'album' && album) || own;
    const exported = (shift) => groupGain(levelsOf(basis, shift), 0, { gain: mode, effects, settings }).gainDb;
    const sound = soundOf(trackView(levelsOf(own), album && levelsOf(album), settings), mode, effects, settings);
    expect(sound.gainDb).toBeCloseTo(exported(), 6);

    const request = pieceRequestSchema.parse({ stream: 'a', frame: 0, effects: sound.effects });
    const gainsDb = shapedGainsDb(request.effects, {
      loudnessShiftDb: shift.loudness,
      peakFactor: amplitude(shift.peakDb),
    });
    expect(gainsDb[mode === 'track' ? 0 : 1]).toBeCloseTo(exported(shift), 6);
  });
  fc.assert(property, { seed: 7, numRuns: 300 });
});
