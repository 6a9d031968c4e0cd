import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { soundOf } from '../../src-renderer/listen/sound.ts';
import { DEFAULT_EFFECTS } from '../../src-shared/effects.ts';
import { DEFAULT_SETTINGS } from '../../src-shared/setting-values.ts';
import { listener, peakDb } from '../preview/listener.ts';
import { testEngine } from '../support/engine.ts';
import { scratch } from '../support/files.ts';
import { ffmpeg, makeTone } from '../support/programs.ts';

test('with an equalizer and no limiter, a preview and an export both stop at the ceiling', async () => {
  const folder = scratch();
  // Raising the bass by 12 dB takes the peak up by about 8 dB, but the loudness by only half as much.
  const mix = 'aevalsrc=0.1*sin(2*PI*40*t)+0.05*sin(2*PI*3000*t):d=3:s=48000,afade=d=0.5,afade=out:st=2.5:d=0.5';
  ffmpeg('-f', 'lavfi', '-i', mix, '-ac', '2', join(folder, 'a.flac'));
  const equalizer = { layout: 'three-band', shape: 'smooth', gainsDb: [12, 0, 0] };
  const effects = { ...DEFAULT_EFFECTS, equalizer, boostDb: 18, limiter: 'off' };
  const { engine, trackOf, whole } = await listener(folder);

  const sound = soundOf(trackOf('a.flac'), 'track', effects, DEFAULT_SETTINGS);
  const [, , heard] = await whole('a.flac', { effects: sound.effects });
  const { files } = await engine.call('export', { selection: { paths: [folder] }, out: scratch(), effects });
  const bytes = ffmpeg('-i', files[0].output, '-f', 'f32le', 'pipe:1');
  expect(peakDb(heard)).toBeCloseTo(0, 1);
  expect(peakDb(new Float32Array(Uint8Array.from(bytes).buffer))).toBeCloseTo(0, 1);
  expect(files[0].clippedSamples).toBe(0);
});

test('a copy says when its album gain comes from an incomplete album', async () => {
  const folder = scratch();
  makeTone(join(folder, '01 One.flac'), { tags: { album: 'A' } });
  writeFileSync(join(folder, '02 Two.flac'), 'not audio');
  const engine = await testEngine();
  const notesWith = async (gain) => {
    const { files } = await engine.call('export', { selection: { paths: [folder] }, out: scratch(), gain });
    return files.find(({ result }) => result === 'written').notes;
  };
  expect(await notesWith('album')).toEqual([expect.stringMatching(/incomplete.*02 Two\.flac/)]);
  expect(await notesWith('track')).toEqual([]);
});
