import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT, scratch } from '../support/files.ts';

test("npm run dev serves the source and a library of its own, behind the server's guards", async () => {
  const usersLibrary = scratch();
  const child = spawn(process.execPath, [join(ROOT, 'scripts', 'dev', 'main.ts')], {
    env: { ...process.env, NODE_ENV: undefined, EVENGAIN_DATA_DIR: usersLibrary },
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const ended = once(child, 'close');
  onTestFinished(() => (child.kill(), ended));
  const [url] = await Promise.race([once(createInterface(child.stdout), 'line'), ended]);
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=/);

  const page = await fetch(url);
  expect(await page.text()).toContain('/@vite/client');
  const Cookie = page.headers.get('Set-Cookie').split(';')[0];
  const request = (path, init = {}) => fetch(new URL(path, url), { headers: { Cookie }, ...init });
  const call = async (name) => (await (await request(`/api/${name}`, { method: 'POST' })).json()).value;
  expect(await (await request('/App.svelte')).text()).toContain('import.meta.hot');
  const albums = (await call('albums.list')).rows;
  expect(albums.map(({ title }) => title)).toEqual(['Quiet Hours', '夜の海辺', 'Café Nights']);
  expect((await request(`/covers/${albums[2].id}`)).headers.get('Content-Type')).toBe('image/jpeg');
  expect((await request('/report.csv')).headers.get('Content-Type')).toContain('text/csv');
  expect((await request('/App.svelte', { headers: {} })).status).toBe(401);
  expect((await request('/', { headers: { Cookie, Origin: 'http://localhost:1' } })).status).toBe(403);

  const { dataDir } = await call('app.info');
  child.kill();
  await ended;
  expect(readdirSync(usersLibrary)).toEqual([]);
  // Windows ends a process outright, which leaves it no time to tidy up.
  expect(existsSync(dataDir)).toBe(process.platform === 'win32');
});
