import assert from 'node:assert/strict';
import { once } from 'node:events';
import { copyFileSync, cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import manifest from '../../package.json' with { type: 'json' };
import { packageRoot } from '../../src-main/base/installation.ts';
import { coverUrl, reportUrl } from '../../src-shared/bridge.ts';
import { DEFAULT_EFFECTS } from '../../src-shared/effects.ts';
import { pieceUrl } from '../../src-shared/preview.ts';
import { run, start, type Invocation } from './processes.ts';
import { newFolder } from './workshop.ts';

export const FIXTURES = join(packageRoot, 'test', 'fixtures', 'rich');
export const COVER = join(packageRoot, 'resources', 'icons', '64x64.png');
const NAMES = readdirSync(FIXTURES).sort();

function changedFiles(music: string): string[] {
  return NAMES.filter((name) => !readFileSync(join(music, name)).equals(readFileSync(join(FIXTURES, name))));
}

type Fetcher = (path: string, init?: RequestInit) => Promise<Response>;

async function fetchPage(get: Fetcher): Promise<void> {
  const page = await (await get('/')).text();
  assert.match(page, /<script/);
  for (const [, path = ''] of page.matchAll(/(?:src|href)="([^"]+)"/g)) await get(path);
}

async function fetchMedia(get: Fetcher): Promise<void> {
  const firstId = async (list: string): Promise<number> =>
    (await (await get(`/api/${list}.ids`, { method: 'POST' })).json()).value[0];
  assert.equal((await get(coverUrl(await firstId('albums')))).status, 200);
  const effects = { settings: DEFAULT_EFFECTS, gainsDb: [-3] };
  await get(pieceUrl(await firstId('tracks'), { stream: 'proof', frame: 0, effects }));
  await get(reportUrl('csv'));
}

export async function fetchEverything(get: Fetcher): Promise<void> {
  await fetchPage(get);
  await fetchMedia(get);
}

/** `address` is the one that a server printed, with its token. */
export function visitAt(address: string, visit: (get: Fetcher) => Promise<void>): Promise<void> {
  const headers = { Authorization: `Bearer ${new URL(address).searchParams.get('token')}` };
  return visit(async (path, init) => {
    const response = await fetch(new URL(path, address), { ...init, headers });
    assert(response.ok, `${path}: ${await response.clone().text()}`);
    return response;
  });
}

/** Starts a program that serves, visits it, stops it, and gives what it said on standard error. */
export async function browse(invocation: Invocation, args: string[], visit = fetchPage): Promise<string> {
  const server = start(invocation, ...args);
  const said = text(server.stderr);
  try {
    const [address] = await Promise.race([
      once(createInterface(server.stdout), 'line'),
      said.then((message) => assert.fail(`No address was printed.\n${message}`)),
    ]);
    await visitAt(address, visit);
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
  copyFileSync(COVER, join(music, 'cover.png'));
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
  await browse(evengain, ['serve'], fetchEverything);
}
