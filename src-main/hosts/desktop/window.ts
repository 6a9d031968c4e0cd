import { BrowserWindow, dialog, nativeTheme } from 'electron';
import type { Activity } from '../../../src-shared/events.ts';
import { builtFile } from '../../base/installation.ts';
import type { Engine } from '../../engine/engine.ts';
import type { Log } from '../log.ts';
import { Channel } from './channels.ts';
import { addTextMenu } from './context-menu.ts';
import { recallPlacement, rememberPlacement } from './placement.ts';
import { APP_ORIGIN } from './scheme.ts';

/** The page's own background colours, so that a window does not flash white before it is painted. */
const BACKGROUND = { light: '#faf8f4', dark: '#171615' };

/** The taskbar takes any value under 0 for no bar, and any over 1 for a bar without a known end. */
function showProgress(window: BrowserWindow, activities: Activity[]): void {
  const shown = activities.find((activity) => !activity.automatic);
  if (!shown) window.setProgressBar(-1);
  else if (shown.fraction === null) window.setProgressBar(2, { mode: 'indeterminate' });
  else window.setProgressBar(shown.fraction, { mode: shown.paused ? 'paused' : 'normal' });
}

function followEngine(window: BrowserWindow, engine: Engine): void {
  const unsubscribe = engine.subscribe((event) => {
    if (window.isDestroyed() || window.webContents.isDestroyed()) return;
    window.webContents.send(Channel.event, event);
    if (event.type === 'activities') showProgress(window, event.activities);
  });
  window.on('close', () => rememberPlacement(engine, window));
  window.on('closed', unsubscribe);
}

/** On Windows and Linux the page gets a key before the menu does, and Chromium would spend Ctrl+A on selecting text. */
function routeSelectAll({ webContents }: BrowserWindow): void {
  webContents.on('before-input-event', (event, { type, key, control, shift, alt }) => {
    if (type !== 'keyDown' || !control || shift || alt || key.toLowerCase() !== 'a') return;
    event.preventDefault();
    webContents.send(Channel.menuAction, 'select-all');
  });
}

function reloadAfterCrash({ webContents }: BrowserWindow, log: Log): void {
  webContents.on('render-process-gone', (_, { reason }) => {
    log(`The window's page ended: ${reason}.`);
    if (reason !== 'crashed' && reason !== 'oom') return;
    const message = 'The window stopped working, and will be loaded again. Scans and changes go on meanwhile.';
    void dialog
      .showMessageBox({ type: 'warning', message })
      .then(() => webContents.isDestroyed() || webContents.reload());
  });
}

export async function openWindow(engine: Engine, log: Log): Promise<BrowserWindow> {
  const { bounds, maximized } = await recallPlacement(engine);
  const window = new BrowserWindow({
    ...bounds,
    minWidth: 900,
    minHeight: 600,
    title: 'Evengain',
    backgroundColor: nativeTheme.shouldUseDarkColors ? BACKGROUND.dark : BACKGROUND.light,
    webPreferences: {
      preload: builtFile('preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  if (maximized) window.maximize();
  followEngine(window, engine);
  addTextMenu(window);
  reloadAfterCrash(window, log);
  if (process.platform !== 'darwin') routeSelectAll(window);
  window.loadURL(`${APP_ORIGIN}/`).catch((error: Error) => log(`The page did not load. ${error.message}`));
  return window;
}
