// As much of Electron's main-process API as the app uses, typed by Electron's declarations and held to its documented
// order of calls. Each launch loads this folder anew, and so gets state of its own.
import { EventEmitter } from 'node:events';
import { app } from './app.ts';

export { app, emitPreventable } from './app.ts';
export { BrowserWindow, nativeTheme, screen } from './windows.ts';

type Session = Electron.Session;
type Template = Electron.MenuItemConstructorOptions[];

/** What the app has asked for, and what the user answers. */
export const seen = {
  schemes: [] as Electron.CustomScheme[],
  protocols: new Map<string, Parameters<Electron.Protocol['handle']>[1]>(),
  ipc: new Map<string, Parameters<Electron.IpcMain['handle']>[1]>(),
  permissionRequest: null as Parameters<Session['setPermissionRequestHandler']>[0],
  permissionCheck: null as Parameters<Session['setPermissionCheckHandler']>[0],
  spellChecks: true,
  applicationMenu: [] as Template,
  popups: [] as { template: Template; options?: Electron.PopupOptions }[],
  messages: [] as string[],
  /** A box with buttons stays open until it is answered by the label of one. */
  boxes: [] as (Electron.MessageBoxOptions & { press(label: string): void })[],
  notifications: [] as Notification[],
  blockers: new Map<number, string>(),
  clipboard: '',
  pickers: [] as Electron.OpenDialogOptions[],
  picked: [] as string[],
  shown: [] as string[],
};

export const protocol: Pick<Electron.Protocol, 'registerSchemesAsPrivileged' | 'handle'> = {
  registerSchemesAsPrivileged(schemes) {
    if (app.isReady()) throw new Error('Schemes must be registered before the app is ready');
    seen.schemes = schemes;
  },
  handle(scheme, handler) {
    app.assertReady('protocol.handle');
    seen.protocols.set(scheme, handler);
  },
};

export const ipcMain: Pick<Electron.IpcMain, 'handle'> = {
  handle(channel, listener) {
    if (seen.ipc.has(channel)) throw new Error(`Attempted to register a second handler for '${channel}'`);
    seen.ipc.set(channel, listener);
  },
};

const sessionMethods: Pick<
  Session,
  'setPermissionRequestHandler' | 'setPermissionCheckHandler' | 'setSpellCheckerEnabled'
> = {
  setPermissionRequestHandler: (handler) => void (seen.permissionRequest = handler),
  setPermissionCheckHandler: (handler) => void (seen.permissionCheck = handler),
  setSpellCheckerEnabled: (enabled) => void (seen.spellChecks = enabled),
};
const defaultSession = Object.assign(new EventEmitter(), sessionMethods);

export const session = {
  get defaultSession() {
    app.assertReady('session');
    return defaultSession;
  },
};

export class Menu implements Pick<Electron.Menu, 'popup'> {
  template: Template = [];

  static buildFromTemplate = (template: Template): Menu => Object.assign(new Menu(), { template });
  static setApplicationMenu = (menu: Menu): void => void (seen.applicationMenu = menu.template);
  popup = (options?: Electron.PopupOptions): void => void seen.popups.push({ template: this.template, options });
}

export const dialog: Pick<Electron.Dialog, 'showErrorBox' | 'showMessageBox' | 'showOpenDialog'> = {
  showErrorBox(title, content) {
    // On Linux it would only be printed.
    app.assertReady('dialog');
    seen.messages.push(`${title}: ${content}`);
  },
  async showMessageBox(...args: unknown[]) {
    if (args.length < 2) throw new Error('On macOS, a message box without a window blocks the main thread');
    const options = args[1] as Electron.MessageBoxOptions;
    const { buttons, cancelId = 0, signal } = options;
    seen.messages.push(options.message);
    const response = await new Promise<number>((resolve) => {
      if (!buttons) return resolve(0);
      signal?.addEventListener('abort', () => resolve(cancelId));
      seen.boxes.push({ ...options, press: (label) => resolve(buttons.indexOf(label)) });
    });
    return { response, checkboxChecked: false };
  },
  async showOpenDialog(...args: unknown[]) {
    seen.pickers.push(args.at(-1) as Electron.OpenDialogOptions);
    return { canceled: seen.picked.length === 0, filePaths: seen.picked };
  },
};

export class Notification extends EventEmitter implements Pick<Electron.Notification, 'show' | 'body'> {
  readonly body: string;

  static isSupported = (): boolean => true;

  constructor({ body = '' }: Electron.NotificationConstructorOptions) {
    super();
    app.assertReady('Notification');
    this.body = body;
  }

  show = (): void => void seen.notifications.push(this);
}

let blockerCount = 0;

export const powerSaveBlocker: Pick<Electron.PowerSaveBlocker, 'start' | 'stop'> = {
  start(type) {
    seen.blockers.set(blockerCount, type);
    return blockerCount++;
  },
  stop: (id) => seen.blockers.delete(id),
};

export const clipboard: Pick<Electron.Clipboard, 'writeText'> = {
  writeText: async (text) => void (seen.clipboard = text),
};

export const shell: Pick<Electron.Shell, 'showItemInFolder' | 'openPath'> = {
  showItemInFolder: (path) => void seen.shown.push(path),
  async openPath(path) {
    seen.shown.push(path);
    return '';
  },
};
