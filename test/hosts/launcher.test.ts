import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import { findRuntime } from '../../src-main/hosts/cli/electron-runtime.ts';
import { findSpareNode } from '../../src-main/hosts/cli/spare-node.js';
import { ROOT, scratch } from '../support/files.ts';
import { writeToInterrupt } from './interrupted-write.ts';

const BIN = join(ROOT, 'dist', 'evengain.js');
const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

const OLD_NODE = process.env.PATH.split(delimiter)
  .map((folder) => join(folder, 'node'))
  .find((path) => existsSync(path) && /^v2[0-3]\./.test(execFileSync(path, ['--version'], { encoding: 'utf8' })));

/** In a process group of its own, as a terminal would run it. */
function start(args, { node = process.execPath, bin = BIN, env = {}, dataDir = scratch() } = {}) {
  const child = spawn(node, [bin, ...args], {
    env: { ...process.env, EVENGAIN_DATA_DIR: dataDir, ...env },
    detached: true,
  });
  const lines = [];
  const output = createInterface(child.stdout).on('line', (line) => lines.push(line));
  const firstLine = once(output, 'line').then(([line]) => line);
  const ended = Promise.all([text(child.stderr), once(child, 'close')]).then(([stderr, [status]]) => ({
    status,
    lines,
    stderr,
  }));
  onTestFinished(() => (child.kill(), ended));
  return { child, firstLine, ended, dataDir };
}

describe.runIf(OLD_NODE && findSpareNode())('on a Node that is too old', () => {
  const node = OLD_NODE;

  test('the command hands over, and passes on the output and the exit status', async () => {
    expect(await start(['--version'], { node }).ended).toEqual({ status: 0, lines: [version], stderr: '' });
    expect((await start(['scan', join(scratch(), 'missing')], { node }).ended).status).toBe(1);
    expect((await start(['scan'], { node }).ended).status).toBe(2);
  });

  test.each([
    ['Ctrl-C in a terminal', -1],
    ['SIGINT to the command alone', 1],
  ])('%s finishes the files in hand', async (_, sign) => {
    const write = writeToInterrupt();
    const { child, ended, dataDir } = start(['apply', write.folder], { node });
    await write.underWay();
    process.kill(sign * child.pid, 'SIGINT');
    expect((await ended).status).toBe(130);
    await write.expectCleanStop(dataDir);
  });

  test('nothing lives on when the command is killed outright', async () => {
    const { child, firstLine, ended } = start(['serve'], { node });
    const address = await firstLine;
    child.kill('SIGKILL');
    await ended;
    await expect(fetch(address)).rejects.toThrow();
  });

  test('without the spare Node, it says what to install', async () => {
    const bin = join(scratch(), 'evengain.mjs');
    cpSync(BIN, bin);
    expect(await start(['scan', '.'], { node, bin }).ended).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('Install Node.js 24'),
    });
  });
});

describe.runIf(process.platform === 'linux')('with no command', () => {
  async function expectServed(env, reason) {
    const { child, firstLine, ended } = start([], { env: { DISPLAY: ':none', WAYLAND_DISPLAY: '', ...env } });
    expect((await fetch(await firstLine)).status).toBe(200);
    child.kill();
    expect((await ended).stderr.trimEnd().split('\n')).toEqual([expect.stringContaining(reason)]);
  }

  function standInRuntime(script) {
    const folder = scratch();
    writeFileSync(join(folder, 'electron'), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
    return { ELECTRON_OVERRIDE_DIST_PATH: folder };
  }

  test('Electron is started on the package, and given the library', async () => {
    const env = { DISPLAY: ':none', ELECTRON_RUN_AS_NODE: '1', ...standInRuntime('echo "$@$ELECTRON_RUN_AS_NODE"') };
    const { status, lines } = await start(['--data-dir', '/data'], { env }).ended;
    expect([status, lines]).toEqual([0, [`${ROOT} --data-dir=/data`]]);
  });

  test('with no display, one line says so and the interface is served', () =>
    expectServed({ DISPLAY: '' }, 'no display'));

  test('so it is if Electron fails at once', () => expectServed(standInRuntime('exit 1'), 'could not start'));

  test.skipIf(findRuntime()).each([
    ['refuses', (_, response) => response.writeHead(404).end()],
    ['never answers', () => {}],
  ])('and if the download site %s', async (_, listener) => {
    const site = createServer(listener);
    await once(site.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => site.close());
    await expectServed({ ELECTRON_MIRROR: `http://127.0.0.1:${site.address().port}/` }, 'could not be downloaded');
  });
});
