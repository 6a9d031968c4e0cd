import { Command } from 'commander';
import { expect, test } from 'vitest';
import { EffectChain } from '../../src-main/effects/chain.ts';
import { effectOptions, effectsOf } from '../../src-main/hosts/cli/effect-flags.ts';
import { addSettingFlags, overridesOf } from '../../src-main/hosts/cli/flags.ts';
import { effectsSchema } from '../../src-shared/effects-schema.ts';
import { ALL_PARAMETERS, changesLoudness, DEFAULT_EFFECTS } from '../../src-shared/effects.ts';
import { DEFAULT_SETTINGS, isInvalidated, valuesInvalidating } from '../../src-shared/setting-values.ts';
import { overridesSchema } from '../../src-shared/settings.ts';
import { db, peakOf } from '../support/signals.ts';
import { sine, STEREO } from './signals.ts';

function parsed(line) {
  const command = addSettingFlags(new Command());
  for (const option of effectOptions()) command.addOption(option);
  return command.parse(line.split(' ').filter(Boolean), { from: 'user' }).opts();
}

const tone = (gainsDb) => ({ layout: 'three-band', shape: 'smooth', gainsDb });

test('no two parameters of effects share a key', () => {
  expect(Object.keys(DEFAULT_EFFECTS)).toHaveLength(ALL_PARAMETERS.length);
});

test('the flags and the schema give the same effects, by default and when set', () => {
  expect(effectsOf(parsed(''))).toEqual(effectsSchema.parse({}));
  expect(effectsOf(parsed('--tone warm --boost 3 --limiter soft --brickwall -1'))).toEqual(
    effectsSchema.parse({ equalizer: tone([3, 0, -3]), boostDb: 3, limiter: 'soft', brickwallDb: -1 }),
  );
  expect(effectsOf(parsed('--eq 63:4 --eq-shape peak')).equalizer).toEqual({
    layout: '1',
    shape: 'peak',
    gainsDb: [0, 4, 0, 0, 0, 0, 0, 0, 0, 0],
  });
});

test('audio is measured through the equalizer, but not through the boost or the limiter', () => {
  const loud = { ...DEFAULT_EFFECTS, boostDb: 12 };
  const shaped = { ...loud, equalizer: tone([6, 6, 6]) };
  expect([loud, { ...loud, equalizer: tone([0, 0, 0]) }, shaped].map(changesLoudness)).toEqual([false, false, true]);
  expect(db(peakOf(EffectChain.shapingOnly(STEREO, shaped).process(sine(STEREO, 0.1, 1000, -3))))).toBeCloseTo(3, 2);
});

test('every kind of setting goes from its flag through the schema, and one that is not given stays out', () => {
  const line = '--album-by tags --no-per-disc --keep-mtime --target -14 --jobs 2 --exclude a --exclude b';
  expect(overridesSchema.parse(overridesOf(parsed(line)))).toEqual({
    albumBy: 'tags',
    perDisc: false,
    keepMtime: true,
    target: -14,
    jobs: 2,
    exclude: ['a', 'b'],
  });
  expect(overridesSchema.parse(DEFAULT_SETTINGS)).toEqual(DEFAULT_SETTINGS);
});

test.each([
  [{ perDisc: true }, ['grouping']],
  [{ soundCheck: 'track' }, ['levels']],
  [{ exclude: ['Podcasts'] }, ['scan']],
  [{ ffmpeg: '/opt/ffmpeg' }, ['decoder']],
  [{ exclude: [], jobs: 2, keepMtime: true }, []],
])('changing %j invalidates %j', (change, expected) => {
  const after = { ...DEFAULT_SETTINGS, ...change };
  const stale = ['grouping', 'levels', 'scan', 'decoder'].filter((what) =>
    isInvalidated(what, DEFAULT_SETTINGS, after),
  );
  expect(stale).toEqual(expected);
});

test('the values that libraries of format 2 hashed come first, in the same order', () => {
  const released = ['rg2', -18, 'pooled', 'positive', 0, 'sample', 'dual', 'r128', 'keep'];
  expect(valuesInvalidating('levels', DEFAULT_SETTINGS).slice(0, released.length)).toEqual(released);
});
