import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { CLI, cli } from '../support/engine.ts';
import { copyInto, RICH, scratch, sha256 } from '../support/files.ts';
import { lacks } from '../support/judges.ts';

const FIXTURE = join(RICH, 'wav_info.wav');
const isWritten = (path) => sha256(path) !== sha256(FIXTURE);

test.each([
  ['from the start', (child, close) => close()],
  ['in mid-run', (child, close) => child.stdout.once('data', close) && child.stderr.once('data', close)],
])('with both outputs closed %s, the file is written and the status is that of the work', async (_, when) => {
  const [path, dataDir] = [copyInto(scratch(), FIXTURE), scratch()];
  const onStart = (child) => when(child, () => [child.stdout, child.stderr].forEach((stream) => stream.destroy()));
  expect((await cli(['apply', path], { dataDir, onStart })).status).toBe(0);
  expect(isWritten(path)).toBe(true);
  expect((await cli(['scan', '--json', path, `${path}.absent`], { dataDir, onStart })).status).toBe(1);
});

test('wrong usage has status 2 though nobody reads the message', async () => {
  const onStart = (child) => child.stderr.destroy();
  expect((await cli(['scna'], { dataDir: scratch(), onStart })).status).toBe(2);
});

test.skipIf(!existsSync('/dev/full'))('a full disk fails the run if it takes the result, and not the messages', () => {
  const [path, dataDir, full] = [copyInto(scratch(), FIXTURE), scratch(), openSync('/dev/full', 'w')];
  const run = (stdio, ...args) =>
    spawnSync(process.execPath, [CLI, ...args, '--data-dir', dataDir], {
      stdio: ['ignore', ...stdio],
      encoding: 'utf8',
    });
  expect(run(['pipe', full], 'apply', path).status).toBe(0);
  expect(isWritten(path)).toBe(true);
  for (const args of [['scan', '--json', path], ['--version']]) {
    expect(run([full, 'pipe'], ...args)).toMatchObject({
      status: 1,
      stderr: 'evengain: The result could not be written. The disk is full.\n',
    });
  }
  closeSync(full);
});

test.skipIf(process.platform !== 'linux' || lacks('script', 'setsid'))(
  'a run that outlives the terminal of its progress bar finishes with status 0',
  async () => {
    const [path, folder] = [copyInto(scratch(), FIXTURE), scratch()];
    const status = join(folder, 'status');
    // In a session of its own, as after `disown`, the run gets no hang-up signal.
    const job = `"${process.execPath}" "${CLI}" apply --data-dir "${folder}" "${path}"; echo $? >"${status}"`;
    const env = { ...process.env, TERM: 'xterm' };
    const terminal = spawn('script', ['-qc', `setsid -w sh -c '${job}'`, '/dev/null'], { env });
    await once(terminal.stdout, 'data');
    terminal.kill('SIGKILL');
    await vi.waitUntil(() => existsSync(status) && readFileSync(status, 'utf8'), 120_000);
    expect([readFileSync(status, 'utf8'), isWritten(path)]).toEqual(['0\n', true]);
  },
);
