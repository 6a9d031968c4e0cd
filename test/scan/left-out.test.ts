import { spawnSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { track } from '../support/albums.ts';
import { cli, testEngine } from '../support/engine.ts';
import { copyInto, scratch } from '../support/files.ts';

const namesOf = (entries, folder) => entries.map(({ path }) => relative(folder, path).replaceAll('\\', '/')).sort();

test('names that only look hidden are music, litter is passed over quietly, and all else is listed', async () => {
  const music = scratch();
  const source = track(scratch(), 'a.flac');
  const taken = ['.38 Band/a.flac', 'Band/.5 The Album/a.flac', 'Band/Recycler/a.flac', 'LP/.44 Song.flac'];
  const litter = ['LP/._a.flac', '.Trash-1000/a.flac', '@eaDir/a.flac', '.git/config', '.thumbs/._a.flac', 'LP/a.jpg'];
  const listed = ['LP/.hack.flac', 'LP/b.flac.part', 'LP/bought.m4p', 'LP/talk.amr'];
  const inFolders = ['.stversions/LP/a.flac', 'Ignored/a.flac', 'Podcasts/a.flac'];
  for (const name of [...taken, ...litter, ...listed, ...inFolders]) copyInto(music, source, name);
  writeFileSync(join(music, 'Ignored', '.evengain-ignore'), '');
  const engine = await testEngine();
  await engine.call('settings.set', { exclude: ['Podcasts'] });

  const report = await engine.scan(music);
  const leftOut = ['.stversions', 'Ignored', ...listed, 'Podcasts'];
  expect([namesOf(report.tracks, music), namesOf(report.leftOut, music)]).toEqual([taken, leftOut]);
  expect(report.leftOut).toContainEqual({ path: join(music, '.stversions'), reason: 'A hidden folder.' });
  expect(namesOf((await engine.call('folders.leftOut', {})).rows, music)).toEqual(leftOut);

  const { stderr, status } = await cli(['scan', music], { dataDir: engine.dataDir });
  expect([status, stderr.match(/^left out /gm).length]).toEqual([0, 7]);
  expect(stderr).toContain('4 tracks in 4 albums, 4 measured earlier, 7 left out.');

  rmSync(join(music, '.stversions'), { recursive: true });
  await engine.scan(join(music, 'LP'));
  expect((await engine.call('folders.leftOut', {})).total).toBe(7);
  await engine.scan(music);
  expect((await engine.call('folders.leftOut', {})).total).toBe(6);
});

test("Recycler is the system's at a drive's root", async ({ skip }) => {
  const drive = join(scratch(), 'drive');
  mkdirSync(drive);
  skip(
    spawnSync('mount', ['-t', 'tmpfs', '-o', 'size=1m', 'tmpfs', drive]).status !== 0,
    'mounting is not allowed here',
  );
  onTestFinished(() => void spawnSync('umount', [drive]));
  track(drive, 'RECYCLER/S-1-5-21/a.flac');
  const report = await (await testEngine()).scan(drive);
  expect([report.tracks, namesOf(report.leftOut, drive)]).toEqual([[], ['RECYCLER']]);
});

test('a cue sheet or a text that is named fails with the cause, and is no part of the album beside it', async () => {
  const music = scratch();
  const dataDir = scratch();
  const flac = track(music, 'a.flac');
  writeFileSync(join(music, 'a.cue'), 'FILE "a.flac" WAVE\n TRACK 01 AUDIO\n INDEX 01 00:00:00\n');
  writeFileSync(join(music, 'a.log'), 'Exact Audio Copy\n'.repeat(20));
  const { stderr } = await cli(['scan', join(music, 'a.cue')], { dataDir });
  expect(stderr).toMatch(/a\.cue: Cue sheets are not read.*\n0 tracks in 0 albums, 1 failed/);
  const report = await (await testEngine({ dataDir })).scan([flac, join(music, 'a.log')]);
  expect([report.tracks.map(({ status }) => status), report.albums[0].warnings]).toEqual([['ok', 'failed'], []]);
});
