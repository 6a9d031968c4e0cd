import { BrowserWindow, dialog, nativeTheme } from 'electron';
import { builtFile } from '../../base/installation.ts';
import type { Engine } from '../../engine/engine.ts';
import type { Log } from '../log.ts';
import { Channel } from './channels.ts';
import { addTextMenu } from './context-menu.ts';
import { recallPlacement, rememberPlacement } from './placement.ts';
import { APP_ORIGIN } from './scheme.ts';

/** The page's own background colours, so that a window does not flash white before it is painted. */
const BACKGROUND = { light: '#faf8f4', dark: '#171615' };

export interface AppWindow {
  window: BrowserWindow;
  /** Resolves once the page has loaded, or has failed to. */
  loaded: Promise<void>;
}

type CloseGuard = (window: BrowserWindow) => boolean;

function followEngine(window: BrowserWindow, engine: Engine, mayClose: CloseGuard): void {
  const unsubscribe = engine.subscribe((event) => {
    if (!window.isDestroyed() && !window.webContents.isDestroyed()) window.webContents.send(Channel.event, event);
  });
  window.on('close', (event) => {
    if (!mayClose(window)) return event.preventDefault();
    rememberPlacement(engine, window);
    // The Dock would keep the bar of a window that is gone.
    window.setProgressBar(-1);
  });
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

function reloadAfterCrash(window: BrowserWindow, log: Log): void {
  const { webContents } = window;
  webContents.on('render-process-gone', (_, { reason }) => {
    log(`The window's page ended: ${reason}.`);
    if (reason !== 'crashed' && reason !== 'oom') return;
    const message = 'The window stopped working, and will be loaded again. Scans and changes go on meanwhile.';
    // On macOS a message box without a window would block this thread, and the engine with it.
    void dialog
      .showMessageBox(window, { type: 'warning', message })
      .then(() => webContents.isDestroyed() || webContents.reload());
  });
}

export async function openWindow(engine: Engine, log: Log, mayClose: CloseGuard): Promise<AppWindow> {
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
  followEngine(window, engine, mayClose);
  addTextMenu(window);
  reloadAfterCrash(window, log);
  if (process.platform !== 'darwin') routeSelectAll(window);
  const loaded = window
    .loadURL(`${APP_ORIGIN}/`)
    .catch((error: Error) => log(`The page did not load. ${error.message}`));
  return { window, loaded };
}
