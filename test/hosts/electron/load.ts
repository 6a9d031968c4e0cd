import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { registerHooks } from 'node:module';
import { pathToFileURL } from 'node:url';
import { runInNewContext } from 'node:vm';
import type { PreloadApi } from '../../../src-shared/bridge.ts';
import type * as Double from './double.ts';
import type { BrowserWindow } from './windows.ts';

const DOUBLE = new URL('double.ts', import.meta.url).href;

// A query makes Node load a module again. Passed on to what the module imports, it gives each launch its own graph.
registerHooks({
  resolve(specifier, context, next) {
    const launch = context.parentURL?.match(/\?launch=.*/)?.[0];
    if (launch && specifier === 'electron') return next(DOUBLE + launch, context);
    return next(launch && specifier.startsWith('.') ? specifier + launch : specifier, context);
  },
});

/** Runs a main script as Electron does: `ready` comes only once the script has run to its end. */
export async function loadMain(script: string, prepare: (electron: typeof Double) => void): Promise<typeof Double> {
  const launch = `?launch=${randomUUID()}`;
  const electron: typeof Double = await import(DOUBLE + launch);
  prepare(electron);
  await import(pathToFileURL(script).href + launch);
  electron.app.becomeReady();
  return electron;
}

type Frame = Pick<Electron.WebFrameMain, 'origin' | 'parent'> | null;

/** Runs a window's preload script as the sandbox does, with only Electron to require. Gives what it exposes. */
export function loadPreload({ seen }: typeof Double, window: BrowserWindow, senderFrame: Frame): PreloadApi {
  const { webContents } = window;
  const exposed: Record<string, unknown> = {};
  const contextBridge: Pick<Electron.ContextBridge, 'exposeInMainWorld'> = {
    exposeInMainWorld: (key, api) => void (exposed[key] = api),
  };
  const webUtils: Electron.WebUtils = { getPathForFile: (file) => `/dropped/${file.name}` };
  const invoke: Electron.IpcRenderer['invoke'] = async (channel, ...args) => {
    const handler = seen.ipc.get(channel);
    if (!handler) throw new Error(`No handler registered for '${channel}'`);
    const event = { sender: webContents, senderFrame } as unknown as Electron.IpcMainInvokeEvent;
    return structuredClone(await handler(event, ...structuredClone(args)));
  };
  const electron = { contextBridge, webUtils, ipcRenderer: Object.assign(webContents.page, { invoke }) };
  const require = (name: string): unknown => {
    if (name !== 'electron') throw new Error(`module not found: ${name}`);
    return electron;
  };
  runInNewContext(readFileSync(window.options.webPreferences?.preload ?? '', 'utf8'), { require });
  window.pageLoad.resolve();
  return exposed.evengain as PreloadApi;
}
