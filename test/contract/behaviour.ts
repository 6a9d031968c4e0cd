// What no table declares is found by running a checkout's built program: exit statuses, printed JSON, CSV and HTTP.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { addGiven, type Facts } from './facts.ts';

const SONG = join(import.meta.dirname, '..', 'fixtures', 'rich', 'flac.flac');
const LONG_AGO = new Date('2020-01-01');

function addValue(facts, name, value) {
  const type = value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value;
  addGiven(facts, name, type);
  if (type === 'array') for (const item of value) addValue(facts, `${name}[]`, item);
  if (type === 'object') for (const [key, field] of Object.entries(value)) addValue(facts, `${name}.${key}`, field);
}

function addCommandLine(facts, { program, options }) {
  const run = (line) => {
    const { status, stdout } = spawnSync(process.execPath, [program, ...line.split(' ')], options);
    facts[`status of ${line}`] = { is: status };
    return stdout;
  };
  const lines = [
    'scan music',
    'scan missing.flac',
    'apply music --dry-run',
    'apply music',
    'history',
    'clear music',
    'unbake music',
    'undo',
    'inspect music/song.flac',
    'inspect missing.flac',
    'export music --out copies',
  ];
  for (const line of lines) addValue(facts, `JSON of ${line}`, JSON.parse(run(`${line} --json`)));
  for (const line of ['--version', 'scan', 'no-such-command']) run(line);
  addColumns(facts, 'scan --csv', run('scan music --csv'));
}

/** A script may take a column by its place, so new ones go last. The first has the byte-order mark. */
function addColumns(facts, name, csv) {
  const columns = csv.split(/\r?\n/)[0].split(',');
  for (const [index, column] of columns.entries()) facts[`CSV of ${name}, column ${index + 1}`] = { is: column };
}

async function addRoutes(facts, { url, token }) {
  const request = async (name, path, init = {}) => {
    const response = await fetch(new URL(path, url), { headers: { Authorization: `Bearer ${token}` }, ...init });
    facts[name] = { is: `${response.status} ${response.headers.get('Content-Type')?.split(';')[0]}` };
    return response;
  };
  const get = (path, name = path) => request(`GET ${name}`, path);
  const post = async (route, body = '{}') => {
    const outcome = await (
      await request(`POST /api/${route} ${body}`, `/api/${route}`, { method: 'POST', body })
    ).json();
    addValue(facts, `JSON of /api/${route} ${body}`, outcome);
    return outcome.value;
  };

  const [album] = (await post('report', '{"selection":{"query":{}}}')).albums;
  const [trackId] = await post('tracks.ids');
  await post('no.such.route');
  await post('overview', 'no JSON');
  for (const [name, value] of Object.entries(await post('settings.get'))) facts[`setting ${name}`] = { default: value };
  await get('/');
  await get('/no-such-page');
  await request('GET / with no token', '/', { headers: {} });
  await request('GET /?token=', url, { headers: {} });
  await get(`/covers/${album.id}`, '/covers/<album id>');
  const piece = await get(`/preview/${trackId}?stream=a&frame=0&effects=null`, '/preview/<track id>');
  facts['bytes in a piece of a preview'] = { is: (await piece.arrayBuffer()).byteLength };
  addValue(facts, 'JSON of /report.json', await (await get('/report.json')).json());
  addColumns(facts, '/report.csv', Buffer.from(await (await get('/report.csv')).arrayBuffer()).toString());
  await (await get('/api/events')).body.cancel();
}

async function addServer(facts, { program, options }) {
  const server = spawn(process.execPath, [program, 'serve', '--json'], options);
  const ended = once(server, 'close');
  try {
    const [line] = await Promise.race([once(createInterface(server.stdout), 'line'), ended]);
    const address = JSON.parse(line);
    addValue(facts, 'JSON of serve', address);
    await addRoutes(facts, address);
  } finally {
    server.kill('SIGINT');
    facts[STATUS_ON_SIGINT] = { is: (await ended)[0] };
  }
}

export const STATUS_ON_SIGINT = 'status of serve, after SIGINT';

export async function behaviourFacts(root): Promise<Facts> {
  const cwd = mkdtempSync(join(tmpdir(), 'evengain-contract-'));
  const env = { ...process.env, EVENGAIN_DATA_DIR: join(cwd, 'data') };
  const launch = { program: join(root, 'dist', 'evengain.js'), options: { cwd, env, encoding: 'utf8' } };
  const facts = {};
  try {
    const song = join(cwd, 'music', 'song.flac');
    mkdirSync(join(cwd, 'music'));
    writeFileSync(song, readFileSync(SONG));
    utimesSync(song, LONG_AGO, LONG_AGO);
    addCommandLine(facts, launch);
    await addServer(facts, launch);
    return facts;
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
