import { existsSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isoSliders } from '../../src-main/hosts/cli/effect-flags.ts';
import { cli } from '../support/engine.ts';
import { scratch } from '../support/files.ts';
import { makeTone } from '../support/programs.ts';
import { db, peakOf } from '../support/signals.ts';
import { decoded, filesIn, hasShell, wrappedFfmpeg } from './copies.ts';

const dataDir = scratch();
const tone = makeTone(join(scratch(), 'tone.wav'), { db: -23, seconds: 1 });
const run = (out, flags, options = {}) => cli(['export', tone, '--out', out, ...flags], { dataDir, ...options });

test.each([
  ['1000:3,63:-2', '1', { 1: -2, 5: 3 }],
  ['1000:3,100:+1.5', '2/3', { 3: 1.5, 8: 3 }],
  ['31.5:1,1.6k:2', '1/3', { 2: 1, 19: 2 }],
])('--eq %s sets those bands at %s octave, the coarsest spacing that has them all', (text, layout, gains) => {
  const sliders = isoSliders(text);
  expect(sliders.layout).toBe(layout);
  expect(Object.fromEntries([...sliders.gainsDb.entries()].filter(([, gain]) => gain !== 0))).toEqual(gains);
});

test.each(['1234:3', '1000', '1000:25', '1000:x', '1000:1,1k:2', '', '1000:1,'])('--eq "%s" is refused', (text) => {
  expect(() => isoSliders(text)).toThrow(expect.objectContaining({ code: 'commander.invalidArgument' }));
});

test('the JSON has the shape of apply, with the path of each copy', async () => {
  const out = scratch();
  const { status, json } = await run(out, ['--json']);
  expect(status).toBe(0);
  expect(json()).toMatchObject({
    batch: null,
    files: [
      {
        path: tone,
        result: 'written',
        reason: null,
        output: join(out, 'tone.flac'),
        gain: expect.closeTo(5, 1),
        limitedBy: 0,
      },
    ],
  });
});

test.each([
  [['--eq', '1000:-6'], -29],
  [['--tone', '0,4,0', '--boost', '2'], -17],
])('%j reaches the audio', async (flags, level) => {
  const out = scratch();
  await run(out, ['--gain', 'none', '--format', 'wav', ...flags]);
  expect(db(peakOf(decoded(join(out, 'tone.wav')).samples.subarray(48000)))).toBeCloseTo(level, 0);
});

test('a reader is told how much was limited', async () => {
  const { stdout, stderr } = await run(scratch(), ['--target', '-10', '--boost', '12', '--brickwall', '-1']);
  expect(stdout).toMatch(/tone\.flac {2}\(\+2[45]\.\d\d dB, limited by up to [23]\.\d\d dB, 100% of the time\)/);
  expect(stderr).toMatch(/1 file limited, by [23]\.\d\d dB at most\./);
});

test.each([
  [['--boost', '19'], 'from 0 to 18'],
  [['--brickwall', '-4'], 'from -3 to 1'],
  [['--eq', '1000:30'], 'from -24 to 24'],
  [['--format', 'ogg'], 'flac, wav, mp3, opus, aac'],
])('%j is wrong usage', async (flags, message) => {
  const out = join(scratch(), 'out');
  expect(await run(out, flags)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect(existsSync(out)).toBe(false);
});

test.skipIf(!hasShell)('Ctrl-C ends with 130 and leaves no partial file', async () => {
  const out = scratch();
  const program = wrappedFfmpeg('for last; do :; done; echo half > "${last#file:}"; exec sleep 100');
  let child;
  const running = run(out, [], { env: { EVENGAIN_FFMPEG: program }, onStart: (started) => (child = started) });
  await expect.poll(() => filesIn(out)).toHaveLength(1);
  child.kill('SIGINT');
  expect((await running).status).toBe(130);
  expect(filesIn(out)).toEqual([]);
});

test("memory does not grow with a track's length", async () => {
  const report = "process.on('exit',()=>process.stderr.write('peak='+process.resourceUsage().maxRSS))";
  const env = { NODE_OPTIONS: `--import=data:text/javascript,${report}` };
  const megabytesFor = async (minutes) => {
    // The tone, and then silence that takes no room on the disk.
    const [path, bytes, size] = [join(scratch(), 'long.wav'), readFileSync(tone), minutes * 60 * 48000 * 4];
    const dataAt = bytes.indexOf('data') + 8;
    bytes.writeUInt32LE(dataAt + size - 8, 4);
    bytes.writeUInt32LE(size, dataAt - 4);
    writeFileSync(path, bytes);
    truncateSync(path, dataAt + size);
    const { status, stderr } = await cli(['export', path, '--out', scratch()], { dataDir, env });
    expect(status).toBe(0);
    return Number(/peak=(\d+)/.exec(stderr)[1]) / 1024;
  };
  // The 18 minutes more are 200 MB of samples, or 400 MB as floats.
  expect((await megabytesFor(20)) - (await megabytesFor(2))).toBeLessThan(50);
});
