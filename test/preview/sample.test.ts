import { join } from 'node:path';
import { expect, test } from 'vitest';
import { spreadOver } from '../../src-main/preview/contrasting-tracks.ts';
import { scratch } from '../support/files.ts';
import { ffmpeg, makeTone } from '../support/programs.ts';
import { listener } from './listener.ts';

const tone = (folder, name, db, seconds = 5) => makeTone(join(folder, name), { db, seconds, rate: 8000 });
const titles = (excerpts) => excerpts.map(({ track }) => track.title);

test('a sample takes the loudest and the quietest albums in turn, one track of each, and nothing silent or brief', async () => {
  const folder = scratch();
  for (const db of [-6, -12, -20, -28, -34, -70]) tone(folder, `${db}/${db}.flac`, db);
  tone(folder, '-6/-9.flac', -9);
  tone(folder, 'brief/brief.flac', -1, 1);
  const { engine } = await listener(folder);
  expect(titles(await engine.call('preview.sample', {}))).toEqual(['-6', '-34', '-12', '-28']);
});

test('a passage is as loud as its track, and one album is enough', async () => {
  const folder = scratch();
  const wave = 'if(between(t,9,15),0.3,0.003)*sin(2*PI*1000*t)';
  ffmpeg('-f', 'lavfi', '-i', `aevalsrc='${wave}':s=8000:d=20`, join(folder, 'swell.flac'));
  tone(folder, 'quiet.flac', -30);
  const excerpts = await (await listener(folder)).engine.call('preview.sample', {});
  expect(titles(excerpts)).toEqual(['swell', 'quiet']);
  expect(excerpts[0].fromSeconds).toBeGreaterThan(8.5);
  expect(excerpts[0].fromSeconds).toBeLessThan(11.6);
});

test('with nothing to compare, it says what to do', async () => {
  const folder = scratch();
  tone(folder, 'only.flac', -20);
  await expect((await listener(folder)).engine.call('preview.sample', {})).rejects.toThrow('Add more music');
});

test('a large library is sampled from end to end', () => {
  const ids = spreadOver(Array.from({ length: 100_000 }, (_, index) => index));
  expect(new Set(ids).size).toBe(200);
  expect([ids[0] < 500, ids.at(-1) >= 99_500]).toEqual([true, true]);
});
