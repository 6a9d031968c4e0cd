import { homedir } from 'node:os';
import { BrowserWindow, dialog, ipcMain, shell, type IpcMainInvokeEvent, type OpenDialogOptions } from 'electron';
import * as z from 'zod';
import { FOLDER_PURPOSES, type FolderPurpose } from '../../../src-shared/bridge.ts';
import type { Engine } from '../../engine/engine.ts';
import { Channel } from './channels.ts';
import { contextMenuSchema, showContextMenu } from './context-menu.ts';
import { APP_ORIGIN } from './scheme.ts';
import type { Writes } from './writes.ts';

const PICKERS = {
  library: { title: 'Add music folders', buttonLabel: 'Add', properties: ['openDirectory', 'multiSelections'] },
  exclude: { title: 'Leave a folder out', buttonLabel: 'Exclude', properties: ['openDirectory'] },
  export: { title: 'Choose a folder for the copies', properties: ['openDirectory', 'createDirectory'] },
} satisfies Record<FolderPurpose, OpenDialogOptions>;

/** `senderFrame` is null once its page has gone. */
function senderWindow({ sender, senderFrame }: IpcMainInvokeEvent): BrowserWindow {
  const isOwnPage = senderFrame?.origin === APP_ORIGIN && senderFrame.parent === null;
  const window = isOwnPage ? BrowserWindow.fromWebContents(sender) : null;
  if (!window) throw new Error('Evengain answers only its own page.');
  return window;
}

/** The one way in: every message has its sender and its arguments checked. */
function answer<Args extends unknown[]>(
  channel: string,
  schema: z.ZodType<Args>,
  handler: (window: BrowserWindow, ...args: Args) => Promise<unknown>,
): void {
  ipcMain.handle(channel, (event, ...args: unknown[]) => handler(senderWindow(event), ...schema.parse(args)));
}

export function answerPage(engine: () => Promise<Engine>, writes: Writes): void {
  answer(Channel.invoke, z.tuple([z.string(), z.unknown()]), async (_, name, args) =>
    writes.invoke(await engine(), name, args),
  );
  answer(Channel.showContextMenu, z.tuple([contextMenuSchema]), showContextMenu);
  answer(Channel.pickFolders, z.tuple([z.enum(FOLDER_PURPOSES)]), async (window, purpose) => {
    // Electron would start in the downloads folder each time.
    const { canceled, filePaths } = await dialog.showOpenDialog(window, {
      ...PICKERS[purpose],
      defaultPath: homedir(),
    });
    return canceled ? [] : filePaths;
  });
  answer(Channel.showInFolder, z.tuple([z.number()]), async (_, id) => {
    const track = await (await engine()).call('tracks.get', { id });
    shell.showItemInFolder(track.path);
  });
}
