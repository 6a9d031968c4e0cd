import { app, dialog, type BrowserWindow } from 'electron';
import type { MenuAction } from '../../../src-shared/bridge.ts';
import { describeError } from '../../base/errors.ts';
import type { Engine } from '../../engine/engine.ts';
import { createWebHandler, type WebHandler } from '../../web/handler.ts';
import { openAppEngine } from '../app-engine.ts';
import { logFolderOf, logInto, type Log } from '../log.ts';
import { setApplicationMenu } from './application-menu.ts';
import { Channel } from './channels.ts';
import { DoctorDialog } from './doctor-dialog.ts';
import { answerPage } from './ipc.ts';
import { Leaving } from './leaving.ts';
import { restrictSession } from './lockdown.ts';
import { LongJobs } from './long-jobs.ts';
import { mountOnScheme } from './scheme.ts';
import { keepUnseenResult, showUnseenResults } from './unseen-results.ts';
import { openWindow, type AppWindow } from './window.ts';
import { Writes, type WriteEnding } from './writes.ts';

interface OpenLibrary {
  engine: Engine;
  web: WebHandler;
}

/** The app from `ready` to its end: one engine, and at most one window, which on macOS may come and go. */
export class RunningApp {
  readonly #dataDir: string;
  readonly #logFolder: string;
  readonly #log: Log;
  readonly #writes = new Writes();
  readonly #leaving = new Leaving(this.#writes, () => this.show());
  readonly #jobs = new LongJobs(() => void this.show());
  readonly #doctor = new DoctorDialog();
  #library: Promise<OpenLibrary>;
  #window: Promise<AppWindow> | null = null;
  #isQuitting = false;
  /** The user has started the app again while it was finishing its files. */
  #isWantedAgain = false;

  constructor(dataDir: string) {
    this.#dataDir = dataDir;
    this.#logFolder = logFolderOf(dataDir);
    this.#log = logInto(this.#logFolder);
    this.#writes.on('ended', (ending) => this.#tellOf(ending));
    this.#library = app.whenReady().then(() => {
      restrictSession();
      mountOnScheme(async (request) => (await this.#library).web(request));
      answerPage(async () => (await this.#library).engine, this.#writes);
      setApplicationMenu({
        send: (action) => void this.#send(action),
        runDoctor: (picksFolder) => void this.#runDoctor(picksFolder),
        logFolder: this.#logFolder,
      });
      return this.#openLibrary();
    });
  }

  /** Brings the window forward, opening it if there is none. Null if the app is ending instead. */
  async show(): Promise<BrowserWindow | null> {
    if (this.#isQuitting) {
      this.#isWantedAgain = true;
      return null;
    }
    try {
      const { window } = await (this.#window ??= this.#openWindow());
      if (window.isMinimized()) window.restore();
      window.show();
      return window;
    } catch (error) {
      if (this.#isQuitting) return null;
      dialog.showErrorBox('Evengain cannot start', describeError(error));
      this.quit(1);
      return null;
    }
  }

  mayQuit(): boolean {
    return this.#isQuitting || this.#leaving.mayQuit();
  }

  /**
   * Ends the program once the files that are being written are finished. A start in that time finds the lock taken, or
   * on macOS reaches this very process, so this process answers it by opening the library again.
   */
  quit(status: number): void {
    this.#isWantedAgain = false;
    if (this.#isQuitting) return;
    this.#isQuitting = true;
    void Promise.all([this.#library.then(({ engine }) => engine.close()), this.#doctor.stop()])
      .catch((error: unknown) => this.#log(`Quitting after a failure. ${describeError(error)}`))
      .finally(() => (this.#isWantedAgain && status === 0 ? this.#startAgain() : app.exit(status)));
  }

  #startAgain(): void {
    this.#isQuitting = this.#isWantedAgain = false;
    this.#jobs.forget();
    this.#window = null;
    this.#library = this.#openLibrary();
    void this.show();
  }

  async #openLibrary(): Promise<OpenLibrary> {
    const engine = await openAppEngine(this.#dataDir, this.#log);
    engine.subscribe((event) => event.type === 'activities' && this.#jobs.follow(event.activities));
    return { engine, web: createWebHandler(engine) };
  }

  async #openWindow(): Promise<AppWindow> {
    const { engine } = await this.#library;
    const opened = await openWindow(engine, this.#log, (window) => this.#leaving.mayClose(window));
    const { window, loaded } = opened;
    window.on('closed', () => {
      this.#window = null;
      this.#writes.losePage();
      this.#jobs.showProgress();
    });
    window.webContents.on('render-process-gone', () => this.#writes.losePage());
    // Windows sends no `before-quit` when it shuts down. Told to wait, it asks the user itself.
    window.on('query-session-end', (event) => this.#writes.current !== undefined && event.preventDefault());
    this.#jobs.showProgress();
    void loaded.then(() => this.#showUnseenResults());
    return opened;
  }

  /** A message to a page that has not loaded is lost. */
  async #send(action: MenuAction): Promise<void> {
    const window = await this.show();
    if (!window) return;
    await (
      await this.#window
    )?.loaded;
    if (!window.isDestroyed()) window.webContents.send(Channel.menuAction, action);
  }

  async #runDoctor(picksFolder: boolean): Promise<void> {
    const window = await this.show();
    if (window) await this.#doctor.run(window, (await this.#library).engine, picksFolder);
  }

  #tellOf(ending: WriteEnding): void {
    if (!this.#isQuitting) this.#jobs.announce(ending.summary);
    if (!ending.isUnseen || ending.isComplete) return;
    try {
      keepUnseenResult(this.#logFolder, ending);
    } catch (error) {
      const lines = [ending.summary, ...ending.troubles, `This could not be saved. ${describeError(error)}`];
      return dialog.showErrorBox('Evengain', lines.join('\n'));
    }
    void this.#showUnseenResults();
  }

  async #showUnseenResults(): Promise<void> {
    const window = (await this.#window)?.window;
    if (window && !window.isDestroyed() && !this.#isQuitting) await showUnseenResults(this.#logFolder, window);
  }
}
