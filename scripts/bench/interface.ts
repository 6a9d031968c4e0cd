import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';
import type { Browser, Page } from 'playwright-core';
import { unwrap, type Outcome } from '../../src-shared/problem.ts';
import { launchChromium } from '../chromium.ts';
import { evengain, newFolder, type Bench } from './bench.ts';
import { album, cached } from './corpus.ts';
import { scrollFrames, timeGesture, type Gesture } from './in-page.ts';
import { buildLists, largeLibrary } from './large-library.ts';
import { blockText, withProbe } from './probed-run.ts';
import { median, printTable, run, type CommandLine } from './timing.ts';

const CARD = '[role=gridcell] bdi';
const LIST = '[role=grid]';
const ROW = '[role=row][aria-selected]';

interface App {
  page: Page;
  startMs: number;
  call<Result>(name: string, args?: object): Promise<Result>;
  stop(): Promise<void>;
}

/** The clock starts with the engine's process. The browser is running already, with a blank page. */
async function startApp(browser: Browser, command: CommandLine): Promise<App> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  await setTimeout(1500);
  const start = performance.now();
  const server = spawn(command[0], command.slice(1), { stdio: ['ignore', 'pipe', 'inherit'] });
  const [line] = (await once(createInterface(server.stdout), 'line')) as [string];
  const { url, token } = JSON.parse(line) as { url: string; token: string };
  await page.goto(url, { waitUntil: 'commit' });
  await page.waitForFunction((selector) => document.querySelector(selector) !== null, CARD);
  return {
    page,
    startMs: performance.now() - start,
    async call<Result>(name: string, args = {}) {
      const init = { method: 'POST', body: JSON.stringify(args), headers: { Authorization: `Bearer ${token}` } };
      return unwrap((await (await fetch(new URL(`/api/${name}`, url), init)).json()) as Outcome<Result>);
    },
    async stop() {
      await page.close();
      server.kill('SIGTERM');
      await once(server, 'close');
    },
  };
}

async function untilIdle(app: App): Promise<void> {
  while ((await app.call<unknown[]>('activities.list')).length > 0) await setTimeout(200);
  await setTimeout(1500);
}

async function timeAll({ page }: App, gestures: Gesture[]): Promise<string> {
  const times: number[] = [];
  for (const gesture of gestures) {
    times.push(await page.evaluate(timeGesture, gesture));
    await setTimeout(400);
  }
  return `${median(times).toFixed(0)} ms, at worst ${Math.max(...times).toFixed(0)} ms`;
}

async function goTo({ page }: App, name: string, ready: string): Promise<void> {
  await page.getByRole('navigation').getByRole('button', { name }).click();
  await page.locator(ready).first().waitFor();
  await setTimeout(500);
}

async function browsing(app: App): Promise<string[][]> {
  const searches = ['ri', 'river st', 'fjord', 'fjord moon piano', 'quiet kite', ''];
  const search = searches.map((type): Gesture => ({ target: ['[type=search]'], type, watch: LIST }));
  const click = (selector: string, names: string[]): Gesture[] =>
    names.map((name) => ({ target: [selector, name], watch: LIST }));
  const rows = [['Search albums', await timeAll(app, search)]];
  await goTo(app, 'Tracks', ROW);
  rows.push(['Search tracks', await timeAll(app, search)]);
  rows.push([
    'Sort tracks',
    await timeAll(app, click('[role=columnheader] button', ['Title', 'Title', 'Loudness', 'Peak', 'Album'])),
  ]);
  rows.push([
    'Filter tracks',
    await timeAll(app, click('[aria-label=Filters] button', ['Up to date', 'Untagged', 'Would clip', 'All'])),
  ]);
  return rows;
}

/** Times a change of target, until the list of all tracks shows the new gains. */
async function newTarget(app: App): Promise<string[]> {
  const times: number[] = [];
  for (const target of [-14, -23, -20, -16, -18]) {
    const shown = await app.page.locator(ROW).first().textContent();
    const start = performance.now();
    await app.call('settings.set', { target, clip: 'off' });
    await app.page.waitForFunction(
      ([row = '', before]) => document.querySelector(row)?.textContent !== before,
      [ROW, shown ?? ''],
    );
    times.push(performance.now() - start);
    await setTimeout(2000);
  }
  return ['A new target shown', `${median(times).toFixed(0)} ms, at worst ${Math.max(...times).toFixed(0)} ms`];
}

async function scrollDuringScan(
  bench: Bench,
  app: App,
  page: string,
  ready: string,
  formats: string[],
): Promise<string[]> {
  await goTo(app, page, ready);
  for (const format of formats) await app.call('folders.add', { path: await album(bench, format) });
  const frames = (await app.page.evaluate(scrollFrames, { seconds: 4, pixelsPerSecond: 1500 })).sort((a, b) => a - b);
  if ((await app.call<unknown[]>('activities.list')).length === 0)
    throw new Error('The scan ended before the scrolling.');
  await untilIdle(app);
  const slow = frames[Math.floor(frames.length * 0.95)] ?? NaN;
  return [
    `Scrolling ${page.toLowerCase()} during a scan`,
    `${(frames.length / 4).toFixed(0)} frames a second, 95% within ${slow.toFixed(0)} ms`,
  ];
}

/** The interface in a real browser, on a library of 100,000 tracks in 10,000 albums. */
export async function benchInterface(bench: Bench): Promise<void> {
  const music = await largeLibrary(bench, 100_000);
  const scanned = await cached(bench, 'library-100000-data', async (folder) => {
    await run(evengain(bench, ['scan', music], folder));
    await buildLists(folder);
  });
  const dataDir = newFolder(bench);
  cpSync(scanned, dataDir, { recursive: true });
  const serve = evengain(bench, ['serve'], dataDir);
  const browser = await launchChromium();
  try {
    const starts: number[] = [];
    for (let round = 0; round < bench.rounds; round++) {
      const app = await startApp(browser, serve);
      starts.push(app.startMs);
      await app.stop();
    }
    const rows = [['Albums on screen after the start', `${median(starts).toFixed(0)} ms`]];
    const { command, findings } = withProbe(bench, serve);
    const app = await startApp(browser, command);
    try {
      await setTimeout(2000);
      await untilIdle(app);
      rows.push(...(await browsing(app)), await newTarget(app));
      rows.push(await scrollDuringScan(bench, app, 'Tracks', ROW, ['FLAC', 'Opus']));
      rows.push(await scrollDuringScan(bench, app, 'Albums', CARD, ['MP3', 'Vorbis', 'AAC']));
      const { usedSize } = await (await app.page.context().newCDPSession(app.page)).send('Runtime.getHeapUsage');
      rows.push(["The page's heap after all that", `${(usedSize / 2 ** 20).toFixed(0)} MB`]);
    } finally {
      await app.stop();

      rows.push(["The engine's peak memory", `${findings().peakMegabytes.toFixed(0)} MB`]);
      rows.push(["Longest block of the engine's main thread", blockText(findings())]);
      printTable('The interface, with 100,000 tracks', [['', 'Measured'], ...rows]);
    }
  } finally {
    await browser.close();
  }
}
