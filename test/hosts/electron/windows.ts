import { EventEmitter } from 'node:events';
import { app, emitPreventable } from './app.ts';

type WindowOpenHandler = Parameters<Electron.WebContents['setWindowOpenHandler']>[0];

export class WebContents
  extends EventEmitter
  implements Pick<Electron.WebContents, 'send' | 'setWindowOpenHandler' | 'isDestroyed' | 'reload' | 'downloadURL'>
{
  /** The page's end of IPC. */
  readonly page = new EventEmitter();
  windowOpenHandler: WindowOpenHandler | undefined;
  destroyed = false;
  reloads = 0;
  readonly downloads: string[] = [];

  isDestroyed = (): boolean => this.destroyed;
  downloadURL = (url: string): void => void this.downloads.push(url);
  reload = (): void => void this.reloads++;
  setWindowOpenHandler = (handler: WindowOpenHandler): void => void (this.windowOpenHandler = handler);

  send(channel: string, ...args: unknown[]): void {
    if (this.destroyed) throw new TypeError('Object has been destroyed');
    this.page.emit(channel, { sender: 'ipcRenderer' }, ...structuredClone(args));
  }
}

type Used = 'loadURL' | 'show' | 'close' | 'maximize' | 'restore' | 'setProgressBar' | 'getNormalBounds';

export class BrowserWindow
  extends EventEmitter
  implements Pick<Electron.BrowserWindow, Used | 'isMaximized' | 'isMinimized' | 'isDestroyed'>
{
  readonly webContents = new WebContents();
  readonly options: Electron.BrowserWindowConstructorOptions;
  readonly progress: [number, Electron.ProgressBarOptions?][] = [];
  bounds: Electron.Rectangle;
  state: 'normal' | 'maximized' | 'minimized' = 'normal';
  url: string | undefined;
  shows = 0;
  hasFocus = true;
  /** A test resolves this by running the preload script. */
  readonly pageLoad = Promise.withResolvers<void>();

  static getAllWindows = (): BrowserWindow[] => [...app.windows] as BrowserWindow[];
  static getFocusedWindow = (): BrowserWindow | null => this.getAllWindows().find(({ hasFocus }) => hasFocus) ?? null;

  static fromWebContents(contents: WebContents): BrowserWindow | null {
    return ([...app.windows] as BrowserWindow[]).find((window) => window.webContents === contents) ?? null;
  }

  constructor(options: Electron.BrowserWindowConstructorOptions) {
    super();
    app.assertReady('BrowserWindow');
    const { x = 0, y = 0, width = 800, height = 600 } = options;
    this.options = options;
    this.bounds = { x, y, width, height };
    app.windows.add(this);
    app.emit('web-contents-created', {}, this.webContents);
  }

  show = (): void => void this.shows++;
  maximize = (): void => void (this.state = 'maximized');
  restore = (): void => void (this.state = 'normal');
  isMaximized = (): boolean => this.state === 'maximized';
  isMinimized = (): boolean => this.state === 'minimized';
  isDestroyed = (): boolean => this.webContents.destroyed;
  getNormalBounds = (): Electron.Rectangle => this.bounds;
  setProgressBar = (...args: [number, Electron.ProgressBarOptions?]): void => void this.progress.push(args);

  loadURL(url: string): Promise<void> {
    this.url = url;
    return this.pageLoad.promise;
  }

  close(): void {
    if (!emitPreventable(this, 'close')) return;
    this.webContents.destroyed = true;
    app.windows.delete(this);
    this.emit('closed');
  }
}

function display(): Electron.Display {
  app.assertReady('screen');
  return { workArea: { x: 0, y: 0, width: 1920, height: 1040 } } as Electron.Display;
}

export const screen: Pick<Electron.Screen, 'getPrimaryDisplay' | 'getDisplayMatching'> = {
  getPrimaryDisplay: display,
  getDisplayMatching: display,
};

export const nativeTheme: Pick<Electron.NativeTheme, 'shouldUseDarkColors'> = { shouldUseDarkColors: false };
