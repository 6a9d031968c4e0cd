import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { cli } from '../support/engine.ts';
import { scratch } from '../support/files.ts';
import { FFMPEG } from '../support/programs.ts';

const resultsOf = (checks) => Object.fromEntries(checks.map(({ name, result }) => [name, result]));

/** Runs the doctor, and checks that it left no file and made no library. `mock` is loaded first in every thread. */
async function doctor(args, { env = {}, mock = '', onStart = undefined } = {}) {
  const [temporary, other] = [scratch(), scratch()];
  const [dataDir, preload] = [join(other, 'data'), join(other, 'mock.cjs')];
  writeFileSync(preload, mock);
  const folders = { TMPDIR: temporary, TEMP: temporary, TMP: temporary };
  const run = await cli(['doctor', ...args], {
    dataDir,
    env: { ...folders, NODE_OPTIONS: `--require ${JSON.stringify(preload)}`, ...env },
    onStart,
  });
  expect([readdirSync(temporary), existsSync(dataDir)]).toEqual([[], false]);
  return run;
}

function wrappedFfmpeg(script) {
  const path = join(scratch(), 'ffmpeg');
  writeFileSync(path, `#!/bin/bash\n${script}\nexec '${FFMPEG}' "$@"\n`, { mode: 0o755 });
  return { EVENGAIN_FFMPEG: path };
}

test('a sound installation passes, also in a folder, where nothing is left', async () => {
  const folder = scratch();
  const run = await doctor([folder, '--json']);
  const { ok, versions, decoder, checks, folder: there } = run.json();
  expect([run.status, ok, versions.node, decoder.path]).toEqual([0, true, process.versions.node, FFMPEG]);
  expect(resultsOf(checks)).toMatchObject({ Measure: 'ok', Tag: 'ok', 'Read back': 'ok', Undo: 'ok', Export: 'ok' });
  expect(resultsOf(there.checks)).toMatchObject({ 'Write in place': 'ok', 'Rename over': 'ok', Undo: 'ok' });
  expect(readdirSync(folder)).toEqual([]);
});

test('a missing decoder and a missing folder are both reported', async () => {
  const missing = join(scratch(), 'missing');
  const { status, stdout } = await doctor([missing], { env: { EVENGAIN_FFMPEG: missing } });
  expect(status).toBe(1);
  expect(stdout).toMatch(/^Evengain \d.*Node \d/);
  expect(stdout).toMatch(/^FAILED +Decoder: .*EVENGAIN_FFMPEG.*\nskipped +Library$/m);
  expect(stdout).toContain(`Create: ${missing}: There is no such file or folder.`);
});

test('a drive that refuses to rename fails, and one that drops times is limited', async () => {
  const folder = scratch();
  const mock = `const fs = require('node:fs');
    fs.renameSync = () => { throw Object.assign(new Error(), { code: 'EACCES' }); };
    fs.futimesSync = () => { throw Object.assign(new Error(), { code: 'EPERM' }); };
    require('node:module').syncBuiltinESMExports();`;
  const run = await doctor([folder, '--json'], { mock, env: { EVENGAIN_FFMPEG: folder } });
  expect(resultsOf(run.json().folder.checks)).toMatchObject({
    'Write in place': 'ok',
    'Rename over': 'failed',
    'Keep time': 'limited',
    'Clean up': 'ok',
  });
  expect(readdirSync(folder)).toEqual([]);
});

describe.skipIf(process.platform === 'win32')('with a wrapped ffmpeg', () => {
  test('a figure that is 1 dB off fails', async () => {
    const env = wrappedFfmpeg('[[ "$*" == *libmp3lame* ]] && set -- "${@:1:$#-1}" -af volume=-1dB "${!#}"');
    const { status, stdout } = await doctor([], { env });
    expect(status).toBe(1);
    expect(stdout).toMatch(/^FAILED +Measure: tone\.mp3: the loudness is -2[34]\.\d+, and should be -23\.$/m);
  });

  test('Ctrl-C leaves nothing behind', async () => {
    const started = join(scratch(), 'started');
    const env = wrappedFfmpeg(`[[ "$*" == *tone.flac* ]] && touch '${started}' && exec sleep 600`);
    const onStart = (child) =>
      vi.waitUntil(() => existsSync(started), { timeout: 120_000 }).then(() => child.kill('SIGINT'));
    expect(await doctor([], { env, onStart })).toMatchObject({ status: 130, stdout: '' });
  });
});
