import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { afterAll } from 'vitest';
import { unwrap } from '../../src-shared/problem.ts';
import { cli } from './engine.ts';
import { scratch } from './files.ts';

const running = new Set<() => Promise<unknown>>();
afterAll(() => Promise.all([...running].map((stop) => stop())));

/**
 * `evengain serve` as a process of its own, on a new library or the given one. It runs until `stop` or the end of the
 * test file, so `beforeAll` can start it too. The interface comes from the last build.
 */
export async function testServer({ dataDir = scratch(), env = {}, port = 0 } = {}) {
  let child;
  const ended = cli(['serve', '--json', '--port', `${port}`], { dataDir, env, onStart: (own) => (child = own) });
  const stop = (signal = 'SIGTERM') => {
    running.delete(stop);
    child.kill(signal);
    return ended;
  };
  running.add(stop);
  const [line] = await Promise.race([once(createInterface(child.stdout), 'line'), ended.then(() => ['{}'])]);
  const address = JSON.parse(line);
  if (!address.url) throw new Error(`The server did not start: ${(await ended).stderr}`);
  const { origin } = new URL(address.url);
  const request = (path, init = {}) =>
    fetch(origin + path, { ...init, headers: { Authorization: `Bearer ${address.token}`, ...init.headers } });
  const call = async (name, args = {}) =>
    unwrap(await (await request(`/api/${name}`, { method: 'POST', body: JSON.stringify(args) })).json());
  return { ...address, origin, dataDir, request, call, stop };
}
