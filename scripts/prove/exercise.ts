import assert from 'node:assert/strict';
import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import manifest from '../../package.json' with { type: 'json' };
import { packageRoot } from '../../src-main/base/installation.ts';
import { run, start, type Invocation } from './processes.ts';
import { newFolder } from './workshop.ts';

const FIXTURES = join(packageRoot, 'test', 'fixtures', 'rich');
const NAMES = readdirSync(FIXTURES).sort();

function changedFiles(music: string): string[] {
  return NAMES.filter((name) => !readFileSync(join(music, name)).equals(readFileSync(join(FIXTURES, name))));
}

/** Starts a program that serves, fetches the page, its scripts and a cover, and gives what it said once it is stopped. */
export async function browse(invocation: Invocation, ...args: string[]): Promise<string> {
  const server = start(invocation, ...args);
  const said = text(server.stderr);
  try {
    const [address] = await Promise.race([
      once(createInterface(server.stdout), 'line'),
      said.then((message) => assert.fail(`No address was printed.\n${message}`)),
    ]);
    const headers = { Authorization: `Bearer ${new URL(address).searchParams.get('token')}` };
    const page = await (await fetch(address)).text();
    const parts = [...page.matchAll(/(?:src|href)="([^"]+)"/g)].map(([, path = '']) => path);
    assert(
      parts.some((path) => path.endsWith('.js')),
      `This is not the interface: ${page}`,
    );
    for (const path of [...parts, '/covers/1', '/report.csv']) {
      const response = await fetch(new URL(path, address), { headers });
      assert(response.ok, `${path}: ${await response.text()}`);
    }
  } finally {
    server.kill();
  }
  return said;
}

/** Uses every command on every format, which needs each worker task, kernel, native module and page to be found. */
export async function exercise(installed: Invocation): Promise<void> {
  const folder = newFolder();
  const music = join(folder, 'music');
  cpSync(FIXTURES, music, { recursive: true });
  const evengain = { ...installed, env: { ...installed.env, EVENGAIN_DATA_DIR: join(folder, 'data') } };
  const json = async (...args: string[]): Promise<Record<string, unknown[]>> =>
    JSON.parse(await run(evengain, ...args, '--json'));

  assert.equal((await run(evengain, '--version')).trim(), manifest.version);
  assert.match(await run(evengain, '--help'), /Usage: evengain/);
  assert.equal((await json('scan', music)).tracks?.length, NAMES.length);
  await json('apply', music);
  assert.deepEqual(changedFiles(music), NAMES);
  await json('undo');
  assert.deepEqual(changedFiles(music), []);
  const flac = join(music, 'flac.flac');
  assert.equal((await json('inspect', flac)).channels?.length, 2);
  assert.equal((await json('export', flac, '--out', join(folder, 'copies'), '--eq', '1000:3')).files?.length, 1);
  await browse(evengain, 'serve');
}
