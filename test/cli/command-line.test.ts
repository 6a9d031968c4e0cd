import { spawnSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { track } from '../support/albums.ts';
import { CLI, cli } from '../support/engine.ts';
import { scratch, sha256 } from '../support/files.ts';
import { FFMPEG, PYTHON, which } from '../support/programs.ts';

const level = (db) => expect.closeTo(db, 1);

test('scan prints the JSON of the contract, with absolute paths', async () => {
  const music = scratch();
  const path = track(music, 'a.flac', { db: -12, seconds: 4, tags: { album: 'A', artist: 'B' } });
  const { status, stderr, json } = await cli(['scan', '--json', '--target', '-20', '.'], {
    dataDir: scratch(),
    cwd: music,
  });
  const peak = expect.closeTo(0.2512, 3);
  expect([status, stderr]).toEqual([0, '']);
  expect(json()).toMatchObject({
    tracks: [
      {
        ...{ path, status: 'ok', error: null, warnings: [], albumId: json().albums[0].id, cached: false },
        ...{ duration: level(4), sampleRate: 48000, channels: 2, samplePeak: peak, truePeak: peak },
        ...{ loudness: level(-12), range: level(0), maxMomentary: level(-12), maxShortTerm: level(-12) },
        ...{ gain: level(-8), limitedBy: 0 },
        tagged: { trackGain: null, trackPeak: null, albumGain: null, albumPeak: null },
      },
    ],
    albums: [
      {
        title: 'A',
        artist: 'B',
        warnings: [],
        loudness: level(-12),
        samplePeak: peak,
        truePeak: peak,
        gain: level(-8),
        limitedBy: 0,
      },
    ],
  });
});

test('a failed file gives status 1 and a message, while the table shows the rest with no escape sequence', async () => {
  const music = scratch();
  track(music, 'a.flac', { tags: { album: 'Evil\x1b[2J' } });
  const missing = join(music, 'missing.flac');
  const { status, stdout, stderr } = await cli(['scan', music, missing], { dataDir: scratch() });
  expect(status).toBe(1);
  expect(stdout).toMatch(/-2[23]\.\d\d LUFS +\+[45]\.\d\d dB +-2[23]\.\d\d dBTP +a\.flac/);
  expect(stdout).not.toContain('\x1b');
  expect(stderr).toContain(`${missing}: There is no such file`);
});

test.each([
  [['scan'], /missing required argument/],
  [['scan', '.', '--target', '-40'], /from -30 to -5/],
  [['scan', '.', '--jobs', '0'], /from 1 to 64/],
  [['scan', '.', '--csv', '--json'], /cannot be used with/],
  [['apply', '.', '--clip', 'maybe'], /positive, always, off/],
  [['scna', '.'], /unknown command/],
])('%j is wrong usage', async (args, message) => {
  const dataDir = join(scratch(), 'data');
  expect(await cli(args, { dataDir, cwd: scratch() })).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
  expect(existsSync(dataDir)).toBe(false);
});

test.skipIf(!PYTHON)('CSV keeps accents and quotes, and holds no formula', async () => {
  const music = scratch();
  track(music, 'a.flac', { db: -12, tags: { title: '=cmd()|"x", y', artist: 'Björk;@me', album: '-1+2' } });
  const { stdout } = await cli(['scan', '--csv', music], { dataDir: scratch() });
  const script =
    "import csv, io, json, sys; print(json.dumps(list(csv.DictReader(io.TextIOWrapper(sys.stdin.buffer, 'utf-8-sig', newline='')))))";
  expect(stdout[0]).toBe('\ufeff');
  expect(JSON.parse(spawnSync(PYTHON, ['-c', script], { input: stdout }).stdout)).toMatchObject([
    { title: `'=cmd()|"x", y`, artist: 'Björk;@me', albumTitle: "'-1+2", gain: expect.stringMatching(/^-[56]/) },
  ]);
});

test('apply, history, clear and undo work one after another', async () => {
  const music = scratch();
  const path = track(music, 'a.flac');
  const original = sha256(path);
  const dataDir = scratch();
  const run = async (...args) => (await cli([...args, '--json'], { dataDir })).json();
  const result = (name, batch) => ({ batch, files: [{ path, result: name, reason: null }] });
  expect((await cli(['apply', '--dry-run', music], { dataDir })).stdout).toMatch(
    /REPLAYGAIN_TRACK_GAIN.*\(none\) -> \+?[45]\.\d\d dB/,
  );
  expect(sha256(path)).toBe(original);
  expect(await run('apply', music)).toMatchObject(result('written', 1));
  expect(await run('apply', music)).toMatchObject(result('unchanged', null));
  expect((await run('scan', music)).tracks[0].tagged.albumGain).toEqual(level(5));
  expect(await run('clear', path)).toMatchObject(result('written', 2));
  expect((await run('history')).batches.map(({ id, kind }) => [id, kind])).toEqual([
    [2, 'clear'],
    [1, 'apply'],
  ]);
  await run('undo');
  await run('undo', '--batch', '1');
  expect(sha256(path)).toBe(original);
});

test.skipIf(process.platform === 'win32')(
  'Ctrl-C gives status 130, and stores nothing of the file in hand',
  async () => {
    const [music, tools, dataDir] = [scratch(), scratch(), scratch()];
    track(music, 'a.flac');
    const slow = join(tools, 'ffmpeg');
    writeFileSync(slow, `#!/bin/sh\ntouch "${tools}/started"\nexec "${FFMPEG}" -re -stream_loop 100 "$@"\n`, {
      mode: 0o755,
    });
    const onStart = async (child) => {
      await vi.waitUntil(() => existsSync(join(tools, 'started')), 60_000);
      child.kill('SIGINT');
    };
    expect((await cli(['scan', music], { dataDir, env: { EVENGAIN_FFMPEG: slow }, onStart })).status).toBe(130);
    expect((await cli(['scan', '--json', music], { dataDir })).json().tracks).toMatchObject([
      { cached: false, warnings: [] },
    ]);
  },
);

test.skipIf(process.platform !== 'linux' || !which('script'))('a terminal gets a progress bar', () => {
  const [music, tools] = [scratch(), scratch()];
  track(music, 'a.flac');
  const slow = join(tools, 'ffmpeg');
  writeFileSync(slow, `#!/bin/sh\nsleep 1\nexec "${FFMPEG}" "$@"\n`, { mode: 0o755 });
  const command = `"${process.execPath}" "${CLI}" scan --data-dir "${tools}" "${music}"`;
  const env = { ...process.env, TERM: 'xterm', EVENGAIN_FFMPEG: slow };
  expect(spawnSync('script', ['-qec', command, '/dev/null'], { env, encoding: 'utf8' }).stdout).toMatch(
    /Measuring ░+ 0\/1/,
  );
});
