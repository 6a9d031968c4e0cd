// npm run dev: the interface with hot reload, behind the real server, on a library that lasts for this run alone.
import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import { openEngine } from '../../src-main/engine/engine.ts';
import { STOP_SIGNALS } from '../../src-main/hosts/cli/child-program.js';
import { wholeNumber } from '../../src-main/hosts/cli/flags.ts';
import { startServer } from '../../src-main/hosts/server/server.ts';
import { createWebHandler, type WebHandler } from '../../src-main/web/handler.ts';
import { startHotInterface } from './hot-interface.ts';
import { generateMusic } from './library.ts';

const { port } = new Command('npm run dev --')
  .option('--port <number>', 'the port on 127.0.0.1; 0 is any free one', wholeNumber({ min: 0, max: 65535 }), 0)
  .parse()
  .opts<{ port: number }>();

const stopped = new Promise((resolve) => STOP_SIGNALS.forEach((signal) => process.on(signal, resolve)));
const folder = realpathSync(mkdtempSync(join(tmpdir(), 'evengain-dev-')));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

const music = join(folder, 'Music');
const [hot] = await Promise.all([startHotInterface(), generateMusic(music)]);
const engine = await openEngine({ dataDir: join(folder, 'data'), keepUp: true });
await engine.call('scan', { selection: { paths: [music] } });

// With an empty folder for its interface, the real handler answers only for covers, previews and reports.
const noInterface = join(folder, 'empty');
mkdirSync(noInterface);
const fromEngine = createWebHandler(engine, noInterface);
const web: WebHandler = async (request) => {
  const answer = await fromEngine(request);
  if (answer.status !== 404) return answer;
  const source = await hot.fetch(request);
  return source.status === 404 ? answer : source;
};

const server = await startServer(engine, port, web);
console.log(server.url);
console.error(`Open this address. Edits in src-renderer show at once. Ctrl-C stops, and removes ${folder}.`);
await stopped;
await engine.close();
await Promise.all([server.close(), hot.close()]);
