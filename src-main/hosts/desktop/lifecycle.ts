import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { app, dialog, type BrowserWindow } from 'electron';
import { dataDirOf } from '../../base/data-dir.ts';
import { describeError } from '../../base/errors.ts';
import type { Engine } from '../../engine/engine.ts';
import { createWebHandler } from '../../web/handler.ts';
import { openAppEngine } from '../app-engine.ts';
import { logFolderOf, logInto, type Log } from '../log.ts';
import { setApplicationMenu } from './application-menu.ts';
import { Channel } from './channels.ts';
import { answerPage } from './ipc.ts';
import { confine, restrictSession } from './lockdown.ts';
import { mountOnScheme, registerScheme } from './scheme.ts';
import { openWindow } from './window.ts';

/** Windows ties the window to its shortcut by this id, which must equal `appId` in electron-builder.yml. */
const APP_ID = 'app.evengain.Evengain';

/** The app from `ready` to its end: one engine, and at most one window, which on macOS may come and go. */
class RunningApp {
  readonly #log: Log;
  readonly #engine: Promise<Engine>;
  #window: Promise<BrowserWindow> | null = null;
  #isQuitting = false;

  constructor(dataDir: string | undefined, logFolder: string) {
    this.#log = logInto(logFolder);
    this.#engine = app.whenReady().then(async () => {
      restrictSession();
      const engine = await openAppEngine(dataDir, this.#log);
      mountOnScheme(createWebHandler(engine));
      answerPage(engine);
      setApplicationMenu(
        (action) => this.show((window) => window.webContents.send(Channel.menuAction, action)),
        logFolder,
      );
      return engine;
    });
  }

  /** Brings the window forward, opening it if there is none. */
  show(then?: (window: BrowserWindow) => void): void {
    if (this.#isQuitting) return;
    this.#window ??= this.#engine.then(async (engine) => {
      const window = await openWindow(engine, this.#log);
      return window.on('closed', () => (this.#window = null));
    });
    this.#window
      .then((window) => {
        if (window.isMinimized()) window.restore();
        window.show();
        then?.(window);
      })
      .catch((error: unknown) => {
        if (this.#isQuitting) return;
        tellOfFailure(error);
        this.quit(1);
      });
  }

  /** Ends the program once the files that are being written are finished. */
  quit(status: number): void {
    if (this.#isQuitting) return;
    this.#isQuitting = true;
    void this.#engine
      .then((engine) => engine.close())
      .catch((error: unknown) => this.#log(`Quitting after a failure. ${describeError(error)}`))
      .finally(() => app.exit(status));
  }
}

function tellOfFailure(error: unknown): void {
  dialog.showErrorBox('Evengain cannot start', describeError(error));
}

/** Chromium's own files go beside the library, and with them the lock: one window for each library. */
function claimLibrary(dataDir: string): boolean {
  const folder = join(dataDir, 'window');
  try {
    mkdirSync(folder, { recursive: true });
    app.setPath('userData', folder);
  } catch {
    // Opening the library will fail for the same cause, and by then a dialog can show the error.
  }
  return app.requestSingleInstanceLock();
}

/** Does all that must precede `ready`, and returns without waiting for it. */
export function startApp(dataDirFlag: string | undefined): void {
  if (!claimLibrary(dataDirOf(dataDirFlag))) return app.exit(0);
  registerScheme();
  if (process.platform === 'win32') app.setAppUserModelId(APP_ID);
  const running = new RunningApp(dataDirFlag, logFolderOf(dataDirFlag));
  app.on('web-contents-created', (_, contents) => confine(contents));
  app.on('second-instance', () => running.show());
  app.on('activate', () => running.show());
  app.on('window-all-closed', () => process.platform === 'darwin' || app.quit());
  // By now the windows are closed, and their places saved.
  app.on('will-quit', (event) => {
    event.preventDefault();
    running.quit(0);
  });
  running.show();
}
