import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { groupGain } from '../../src-main/export/gains.ts';
import { soundOf } from '../../src-renderer/listen/sound.ts';
import { DEFAULT_EFFECTS, LIMITERS } from '../../src-shared/effects.ts';
import { gainFor } from '../../src-shared/gain.ts';
import { DEFAULT_SETTINGS, SETTINGS } from '../../src-shared/setting-values.ts';

test('effects are heard at the gain that an export would use, and a single at its track gain', () => {
  const cases = fc.record({
    loudness: fc.integer({ min: -40, max: -5 }),
    peakDb: fc.integer({ min: -20, max: 3 }),
    boostDb: fc.integer({ min: 0, max: 18 }),
    limiter: fc.constantFrom(...LIMITERS),
    clip: fc.constantFrom(...SETTINGS.clip.choices),
    mode: fc.constantFrom('track', 'album'),
  });
  const property = fc.property(cases, ({ loudness, peakDb, boostDb, limiter, clip, mode }) => {
    const peak = 10 ** (peakDb / 20);
    const levels = { loudnessSingle: loudness, loudnessDual: loudness, rg1GainDb: 0, samplePeak: peak, truePeak: peak };
    const settings = { ...DEFAULT_SETTINGS, clip };
    const effects = { ...DEFAULT_EFFECTS, boostDb, limiter };
    const track = { audio: { ...levels, channels: 2 }, gain: gainFor(levels, settings), albumGain: null };
    const exported = groupGain(levels, 0, { gain: mode, effects, settings });
    expect(soundOf(track, mode, effects, settings).gainDb).toBeCloseTo(exported.gainDb, 6);
  });
  fc.assert(property, { seed: 7 });
});
