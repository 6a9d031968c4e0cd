import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { request as httpRequest } from 'node:http';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { createApi } from '../../src-main/hosts/server/api.ts';
import { createWebHandler } from '../../src-main/web/handler.ts';
import { cli, testEngine } from '../support/engine.ts';
import { scratch } from '../support/files.ts';
import { ffmpeg, makeTone } from '../support/programs.ts';
import { testServer } from '../support/server.ts';
import { writeToInterrupt } from './interrupted-write.ts';

const hasSignals = process.platform !== 'win32';

let server;
let bearer;
beforeAll(async () => {
  server = await testServer();
  bearer = { Authorization: `Bearer ${server.token}` };
});

/** Unlike `fetch`, sends the path and the headers exactly as given. */
async function send(path, headers = {}, { method = 'GET', port = server.port } = {}) {
  const [response] = await once(httpRequest({ host: '127.0.0.1', port, path, method, headers }).end(), 'response');
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

describe('guards', () => {
  test('the address is on loopback, with a token that is new at each start', async () => {
    expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[0-9a-f]{48}$/);
    const other = await testServer();
    expect((await other.request('/', { headers: bearer })).status).toBe(401);
    await other.stop();
  });

  test.each(['/', '/api/events', '/covers/1', '/preview/1', '/report.csv'])('%s needs the token', async (path) => {
    expect((await send(path)).status).toBe(401);
    expect((await send(`${path}?token=`, { Authorization: 'Bearer wrong' })).status).toBe(401);
  });

  test('a browser swaps the token for a strict cookie, which scripts cannot read', async () => {
    const { status, headers } = await send(`/?token=${server.token}`, { 'Sec-Fetch-Site': 'none' });
    expect([status, headers.location]).toEqual([303, '/']);
    expect(headers['set-cookie']).toEqual([
      `evengain-${server.port}=${server.token}; Path=/; HttpOnly; SameSite=Strict`,
    ]);
    expect((await send('/', { Cookie: `evengain-1=other; ${headers['set-cookie'][0].split(';')[0]}` })).status).toBe(
      200,
    );
  });

  test("a link on another site's page gets the page itself, since a redirect would lose the cookie", async () => {
    const { status, headers } = await send(`/?token=${server.token}`, { 'Sec-Fetch-Site': 'cross-site' });
    expect([status, headers['set-cookie'].length]).toEqual([200, 1]);
  });

  test.each([
    { Host: 'music.example' },
    { Host: 'localhost.music.example' },
    { Origin: 'http://music.example' },
    { Origin: 'http://127.0.0.1:1' },
    { Origin: 'null' },
  ])('%j is refused even with the token', async (headers) => {
    expect((await send('/api/app.info', { ...bearer, ...headers }, { method: 'POST' })).status).toBe(403);
  });

  test('a tunnel from another local port works, with a cookie of its own', async () => {
    const tunnel = createServer((near) => near.pipe(connect(server.port, '127.0.0.1')).pipe(near));
    await once(tunnel.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => tunnel.close());
    const { port } = tunnel.address();
    const through = { Host: `localhost:${port}`, Origin: `http://localhost:${port}`, Connection: 'close' };
    const [Cookie] = (await send(`/?token=${server.token}`, through, { port })).headers['set-cookie'][0].split(';');
    expect(Cookie).toContain(`evengain-${port}=`);
    const { body } = await send('/api/app.info', { ...through, Cookie }, { port, method: 'POST' });
    expect(JSON.parse(body).value.dataDir).toBe(server.dataDir);
  });

  test.each([
    '/../cli.cjs',
    '/%2e%2e/cli.cjs',
    '/..%2fcli.cjs',
    '/..%5ccli.cjs',
    '/%00.js',
    '/assets',
    '/preview/a.flac',
  ])('%s leads to no file', async (path) => expect((await send(path, bearer)).status).toBeOneOf([400, 404]));
});

describe('commands and events', () => {
  test('wrong commands, arguments and bodies get a problem', async () => {
    const post = async (name, body) => (await server.request(`/api/${name}`, { method: 'POST', body })).json();
    expect((await post('constructor', '{}')).problem.message).toContain('no command called constructor');
    expect((await post('settings.set', '{"target":3}')).problem.kind).toBe('usage');
    expect((await post('settings.set', '{')).problem.message).toContain('not JSON');
    const tooLarge = await send(
      '/api/scan',
      { ...bearer, 'Content-Length': 2 ** 25, Connection: 'close' },
      { method: 'POST' },
    );
    expect([tooLarge.status, JSON.parse(tooLarge.body).problem.message]).toEqual([
      413,
      expect.stringContaining('16 MB'),
    ]);
  });

  test('events arrive as server-sent events', async () => {
    const events = (await server.request('/api/events')).body.pipeThrough(new TextDecoderStream());
    await server.call('settings.set', { target: -14 });
    let received = '';
    for await (const piece of events) if (/"settings".*\n\n/.test((received += piece))) break;
    expect(JSON.parse(received.match(/^data: (.*"settings".*)$/m)[1]).settings.target).toBe(-14);
  });

  test('a long command keeps its connection busy, and still answers with one JSON value', async () => {
    const track = makeTone(join(scratch(), 'tone.flac'));
    const body = JSON.stringify({ selection: { paths: [track] } });
    const answer = await (await createApi(await testEngine(), 1).request('/scan', { method: 'POST', body })).text();
    expect(answer).toMatch(/^ {2,}\{/);
    expect(JSON.parse(answer).value.tracks).toMatchObject([{ path: track, status: 'ok' }]);
  });
});

describe('the web handler', () => {
  test('covers have an ETag, an album without one has no content, and reports are downloads', async () => {
    const music = scratch();
    makeTone(join(music, 'bare', '1.flac'), { tags: { album: 'Bare' } });
    makeTone(join(music, 'covered', '1.flac'), { tags: { album: 'Covéred' } });
    ffmpeg('-f', 'lavfi', '-i', 'color=red:64x64', '-frames:v', '1', join(music, 'covered', 'cover.png'));
    await server.call('scan', { selection: { paths: [music] } });
    const { rows: albums } = await server.call('albums.list');
    const coverOf = (title, headers) =>
      server.request(`/covers/${albums.find((album) => album.title === title).id}`, { headers });

    const cover = await coverOf('Covéred');
    expect(Buffer.from(await cover.arrayBuffer()).toString('hex', 0, 2)).toBe('ffd8');
    expect((await coverOf('Covéred', { 'If-None-Match': cover.headers.get('ETag') })).status).toBe(304);
    expect((await coverOf('Bare')).status).toBe(204);
    expect((await server.request('/preview/999999')).status).toBeGreaterThanOrEqual(400);

    const csv = await server.request('/report.csv');
    expect(csv.headers.get('Content-Disposition')).toBe('attachment; filename="evengain-report.csv"');
    expect(await csv.text()).toContain('Covéred');
    expect((await (await server.request('/report.json')).json()).albums).toHaveLength(2);
  });

  test('the policy allows only our own scripts, and a missing build is explained', async () => {
    const folder = join(scratch(), 'interface');
    const handler = createWebHandler(await testEngine(), folder);
    const get = (path) => handler(new Request(`http://localhost${path}`));
    expect((await (await get('/')).json()).problem.message).toContain('npm run build');
    mkdirSync(folder);
    writeFileSync(join(folder, 'app.js'), '');
    const { headers } = await get('/app.js');
    expect(headers.get('Content-Type')).toContain('text/javascript');
    expect(headers.get('Content-Security-Policy').split('; ')).toContain("script-src 'self'");
  });
});

describe('starting and stopping', () => {
  test('a port that is taken, or is none, is named', async () => {
    const taken = await cli(['serve', '--port', `${server.port}`], { dataDir: scratch() });
    expect([taken.status, taken.stdout]).toEqual([1, '']);
    expect(taken.stderr).toContain(`Port ${server.port} cannot be opened. Another program is using it.`);
    expect((await cli(['serve', '--port', '65536'], { dataDir: scratch() })).status).toBe(2);
  });

  test('the log names the start, and never the token', () => {
    const log = readFileSync(join(server.dataDir, 'logs', 'evengain.log'), 'utf8');
    expect(log).toContain(server.dataDir);
    expect(log).not.toContain(server.token);
  });

  test.runIf(hasSignals).each(['SIGINT', 'SIGTERM'])('%s during a write finishes the files in hand', async (signal) => {
    const write = writeToInterrupt();
    const own = await testServer();
    await own.request('/api/events');
    const applied = own.call('apply', { selection: { paths: [write.folder] } });
    await write.underWay();
    expect((await own.stop(signal)).status).toBe(130);
    expect((await applied).batch).toBe(1);
    await write.expectCleanStop(own.dataDir);
  });
});
