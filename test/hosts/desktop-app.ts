import { createRequire } from 'node:module';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { unwrap } from '../../src-shared/problem.ts';
import { ROOT, scratch } from '../support/files.ts';

// Loaded by Node itself, past the test runner's own loader.
const { loadMain, loadPreload } = createRequire(import.meta.url)('./electron/load.ts');
// Its binary is chosen now, before any test claims to be on another system.
createRequire(import.meta.url)('better-sqlite3')(':memory:').close();

export const OWN_FRAME = { origin: 'evengain://app', parent: null };

/** Starts the built main script on the double of Electron. */
export async function launch({ dataDir = scratch(), platform = process.platform, isSecondInstance = false } = {}) {
  const real = { argv: process.argv, platform: process.platform, cwd: process.cwd() };
  process.argv = ['evengain', '--data-dir', dataDir];
  Object.defineProperty(process, 'platform', { value: platform });
  const electron = await loadMain(join(ROOT, 'dist', 'desktop.js'), ({ app }) => {
    app.isSecondInstance = isSecondInstance;
  });
  /** Quits, and agrees to stop a write if the app asks. */
  const quit = () => {
    const agreeing = setInterval(() => electron.seen.boxes.at(-1)?.press('Stop and Quit'), 5);
    electron.app.quit();
    return electron.app.exited.promise.finally(() => clearInterval(agreeing));
  };
  onTestFinished(async () => {
    await quit();
    process.removeAllListeners('uncaughtExceptionMonitor');
    process.chdir(real.cwd);
    process.argv = real.argv;
    Object.defineProperty(process, 'platform', { value: real.platform });
  });
  return { ...electron, electron, dataDir, quit };
}

export const itemsOf = (template) => template.flatMap((item) => [item, ...itemsOf(item.submenu ?? [])]);

export function clickMenu({ seen }, label) {
  itemsOf(seen.applicationMenu)
    .find((item) => item.label === label)
    .click();
}

/** The next message box with buttons. */
export function nextBox({ seen }) {
  return vi.waitUntil(() => seen.boxes.shift(), { timeout: 120_000 });
}

/** Waits for a window, and loads its page. */
export async function pageOf(launched) {
  return loadPreload(launched.electron, await windowOf(launched), OWN_FRAME);
}

export function windowOf({ app }) {
  return vi.waitUntil(() => [...app.windows].find((window) => window.url), { timeout: 60_000 });
}

/** The app with its window open, and the API that the built preload script gives its page. */
export async function openDesktop(options = {}) {
  const launched = await launch(options);
  const window = await windowOf(launched);
  const apiFor = (frame) => loadPreload(launched.electron, window, frame);
  const api = apiFor(OWN_FRAME);
  const call = async (name, args = {}) => unwrap(await api.invoke(name, args));
  const request = (url) => launched.seen.protocols.get('evengain')(new Request(url));
  return { ...launched, window, api, apiFor, call, request };
}
