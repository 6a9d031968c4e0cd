import { spawnSync } from 'node:child_process';
import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { AwaitedInspections } from '../../src-main/inspect/awaited-inspections.ts';
import { workerEntry } from '../../src-main/base/installation.ts';
import { WorkerPool } from '../../src-main/pool/worker-pool.ts';
import { DEFAULT_SPECTRUM } from '../../src-shared/spectrum/options.ts';
import { cli, testEngine } from '../support/engine.ts';
import { RICH, scratch } from '../support/files.ts';
import { ffmpeg, FFMPEG, makeTone } from '../support/programs.ts';

const folder = scratch();
const dataDir = scratch();
const tone = makeTone(join(folder, 'a tone.flac'), { db: -18, seconds: 4, rate: 44100 });
const run = (...args) => cli(['inspect', ...args], { dataDir });

/** Three hours of silence that take up no room, under the header of a WAV stream of unknown length. */
function endlessFile() {
  const path = join(scratch(), 'long.wav');
  writeFileSync(path, ffmpeg('-f', 'lavfi', '-i', 'anullsrc=r=48000', '-t', '0.1', '-f', 'wav', 'pipe:1'));
  truncateSync(path, 2 ** 31 - 2 ** 24);
  return path;
}

test('--json gives the meter and the third octaves of a file that joins no library', async () => {
  const { status, json } = await run(tone, '--json');
  const { channels, bands, ...rest } = json();
  expect(status).toBe(0);
  expect(channels).toHaveLength(2);
  expect(channels[1]).toMatchObject({
    averageDb: expect.closeTo(-21, 1),
    peakWindowDb: expect.closeTo(-21, 1),
    instantPeakDb: expect.closeTo(-18, 1),
    intensityPercent: 0,
    clippedRuns: 0,
  });
  expect(bands).toContainEqual({ hz: 1000, averageDb: expect.closeTo(-18, 1), peakDb: expect.closeTo(-18, 1) });
  expect(rest).toMatchObject({ path: tone, duration: 4, gain: expect.closeTo(0, 1), clipped: [], wouldClip: [] });

  const engine = await testEngine({ dataDir });
  expect(await engine.call('folders.list', {})).toEqual([]);
  expect((await engine.call('tracks.list', {})).total).toBe(0);
});

test('flags choose the spectrum and the proposed gain', async () => {
  const spiky = join(folder, 'spiky.wav');
  ffmpeg('-f', 'lavfi', '-i', "aevalsrc='if(eq(n,50400),0.9,0.05*sin(2*PI*1500*t))':s=48000:d=2", spiky);
  const flags = '--fft-size 128 --overlap 75 --window blackman --bands bins --target -14 --clip off --json';
  const report = (await run(spiky, ...flags.split(' '))).json();
  expect(report.spectrum).toEqual({ fftSize: 128, overlapPercent: 75, window: 'blackman', bands: 'bins' });
  expect(report.bands).toHaveLength(64);
  expect(report.bands[3]).toMatchObject({ hz: 1500, averageDb: expect.closeTo(20 * Math.log10(0.05), 1) });
  expect(report.wouldClip).toEqual([{ fromSeconds: 1, toSeconds: 1.1 }]);
});

test('without --json there is a chart with the target line, the meter and the spectrum', async () => {
  const { stdout } = await run(tone);
  expect(stdout).toMatch(/Waveform │▂{64}│/);
  expect(stdout).toMatch(/-18 LUFS │.{64}│ target/);
  expect(stdout).toMatch(/Left +-21\.0 dB +-21\.0 dB +-18\.0 dB +0% +0 +■{13}·{7}\n/);
  expect(stdout).toMatch(/\n +1000 +-18\.0 +-18\.0 +█{24}\n/);
});

test.each([
  [['--fft-size', '1000'], 2, /Allowed choices are 128, .* 16384/],
  [['--overlap', '100'], 2, /from 0 to 95/],
  [['--bands', '1/5'], 2, /Allowed choices/],
])('%j is wrong usage', async (flags, status, message) => {
  expect(await run(tone, ...flags)).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(message) });
});

test('a file that cannot be inspected is named with the cause', async () => {
  const [empty, text, missing] = ['empty.mp3', 'text.mp3', 'missing.flac'].map((name) => join(folder, name));
  writeFileSync(empty, '');
  writeFileSync(text, 'Not music. '.repeat(100));
  const engine = await testEngine();
  for (const [path, cause] of [
    [empty, 'empty'],
    [text, 'could not be decoded'],
    [missing, 'no such file'],
    [folder, 'is a folder'],
  ]) {
    const { message } = await engine.call('inspect.file', { path }).catch((problem) => problem);
    expect(message).toContain(`${path}: `);
    expect(message).toContain(cause);
  }
  expect((await run(missing)).status).toBe(1);
});

test("the meter agrees with ffmpeg's astats on noise", async () => {
  const path = join(RICH, 'flac.flac');
  const { stderr } = spawnSync(FFMPEG, ['-i', path, '-vn', '-af', 'astats', '-f', 'null', '-'], { encoding: 'utf8' });
  const figures = (name) =>
    [...stderr.matchAll(new RegExp(`${name} level dB: (\\S+)`, 'g'))].map(([, db]) => Number(db));
  const { channels } = await (await testEngine()).call('inspect.file', { path });
  channels.forEach(({ averageDb, instantPeakDb }, channel) => {
    expect(averageDb).toBeCloseTo(figures('RMS')[channel], 1);
    expect(instantPeakDb).toBeCloseTo(figures('Peak')[channel], 2);
  });
});

test.each(['pcm_u8', 'pcm_s16le', 'pcm_s24le'])(
  'both sides of a sine that is clipped in %s are found',
  async (codec) => {
    const path = makeTone(join(folder, `${codec}.wav`), { db: 6, seconds: 1, channels: 1, args: ['-c:a', codec] });
    const { channels, clipped } = await (await testEngine()).call('inspect.file', { path });
    expect(channels[0].clippedRuns).toBe(2000);
    expect(clipped).toEqual([{ fromSeconds: 0, toSeconds: 1 }]);
  },
);

test("a track of the library is inspected by its id, and its user's offset counts in the gain", async () => {
  const engine = await testEngine();
  const music = scratch();
  const path = makeTone(join(music, 'one.flac'), { db: -23 });
  await engine.scan(music);
  const [id] = await engine.call('tracks.ids', {});
  await engine.call('tracks.setOffset', { id, offsetDb: 2 });
  let state;
  do state = await engine.call('inspect.track', { id });
  while (!state.inspection);
  expect(state.inspection.channels[0].instantPeakDb).toBeCloseTo(-23, 1);
  expect((await engine.call('inspect.file', { path })).gain).toBeCloseTo(7, 1);
  await expect(engine.call('inspect.track', { id: id + 1 })).rejects.toMatchObject({ kind: 'not-found' });
});

test('an inspection can be cancelled', async () => {
  const engine = await testEngine();
  const work = engine.call('inspect.file', { path: endlessFile() }, AbortSignal.timeout(500));
  await expect(work).rejects.toMatchObject({ kind: 'cancelled' });
});

test('an inspection that nobody asks for any more is ended, and the next one gets its worker', async () => {
  const pool = new WorkerPool(1, { entry: workerEntry, lowPriority: false });
  const outcomes = [];
  const client =
    (room) =>
    (...args) => {
      const work = pool.client(room)(...args);
      outcomes.push(
        work.then(
          () => 'finished',
          ({ kind }) => kind,
        ),
      );
      return work;
    };
  const inspections = new AwaitedInspections({ client });
  const ask = (path) => inspections.ask({ path, spectrum: DEFAULT_SPECTRUM, mono: 'dual', ffmpeg: null });
  const long = endlessFile();
  while ((await ask(long)).secondsDone === 0);
  while (!(await ask(tone)).inspection);
  expect([await outcomes[0], await outcomes.at(-1)]).toEqual(['cancelled', 'finished']);
  await pool.close();
});
