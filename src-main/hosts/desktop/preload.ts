import { contextBridge, ipcRenderer, webUtils, type IpcRendererEvent } from 'electron';
import type { MenuAction, PreloadApi } from '../../../src-shared/bridge.ts';
import { Channel } from './channels.ts';

/** The page is given the message alone, since Electron's event leads back to `ipcRenderer`. */
function listen<Message>(channel: string, listener: (message: Message) => void): () => void {
  const relay = (_: IpcRendererEvent, message: Message): void => listener(message);
  ipcRenderer.on(channel, relay);
  return () => void ipcRenderer.removeListener(channel, relay);
}

/** A menu command can open the window, and then arrives before the page is ready to listen. */
const earlyActions: MenuAction[] = [];
const stopHolding = listen<MenuAction>(Channel.menuAction, (action) => earlyActions.push(action));

function onMenuAction(listener: (action: MenuAction) => void): () => void {
  stopHolding();
  for (const action of earlyActions.splice(0)) void Promise.resolve(action).then(listener);
  return listen(Channel.menuAction, listener);
}

const api: PreloadApi = {
  invoke: (name, args) => ipcRenderer.invoke(Channel.invoke, name, args),
  subscribe: (listener) => listen(Channel.event, listener),
  shell: {
    pickFolders: (purpose) => ipcRenderer.invoke(Channel.pickFolders, purpose),
    pathOfDropped: (file) => webUtils.getPathForFile(file as File),
    showInFolder: (trackId) => ipcRenderer.invoke(Channel.showInFolder, trackId),
    showContextMenu: (items) => ipcRenderer.invoke(Channel.showContextMenu, items),
    onMenuAction,
  },
};

contextBridge.exposeInMainWorld('evengain', api);
