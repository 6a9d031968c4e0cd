import { Menu, shell, type MenuItemConstructorOptions } from 'electron';
import type { MenuAction } from '../../../src-shared/bridge.ts';

type Item = MenuItemConstructorOptions;

const SEPARATOR: Item = { type: 'separator' };

export interface MenuTargets {
  send(action: MenuAction): void;
  runDoctor(picksFolder: boolean): void;
  logFolder: string;
}

/** Undo and Select All go to the page, which alone knows whether a text field or the library is meant. */
export function setApplicationMenu({ send, runDoctor, logFolder }: MenuTargets): void {
  const isMac = process.platform === 'darwin';
  const item = (label: string, action: MenuAction, key?: string): Item => ({
    label,
    accelerator: key && `CmdOrCtrl+${key}`,
    click: () => send(action),
  });
  const settings = item('Settings…', 'show-settings', ',');
  const macOnly = (...items: Item[]): Item[] => (isMac ? items : []);
  const elsewhere = (...items: Item[]): Item[] => (isMac ? [] : items);
  const appItems: Item[] = [
    { role: 'about' },
    SEPARATOR,
    settings,
    SEPARATOR,
    { role: 'services' },
    SEPARATOR,
    { role: 'hide' },
    { role: 'hideOthers' },
    { role: 'unhide' },
    SEPARATOR,
    { role: 'quit' },
  ];
  const fileItems: Item[] = [
    item('Add Folder…', 'add-folder', 'O'),
    item('Rescan', 'rescan', 'Shift+R'),
    SEPARATOR,
    item('Level', 'apply', 'Enter'),
    item('Export Copies…', 'export', 'E'),
    SEPARATOR,
    item('Save Report as CSV…', 'report-csv'),
    item('Save Report as JSON…', 'report-json'),
    SEPARATOR,
    ...macOnly({ role: 'close' }),
    ...elsewhere(settings, SEPARATOR, { role: 'quit' }),
  ];
  const editItems: Item[] = [
    item('Undo', 'undo', 'Z'),
    { role: 'redo' },
    SEPARATOR,
    { role: 'cut' },
    { role: 'copy' },
    { role: 'paste' },
    item('Select All', 'select-all', 'A'),
    SEPARATOR,
    item('Find', 'find', 'F'),
  ];
  const viewItems: Item[] = [
    item('Overview', 'show-overview', '1'),
    item('Albums', 'show-albums', '2'),
    item('Tracks', 'show-tracks', '3'),
    item('History', 'show-history', '4'),
    item('Folders', 'show-folders', '5'),
    SEPARATOR,
    { role: 'resetZoom' },
    { role: 'zoomIn' },
    { role: 'zoomOut' },
    { role: 'togglefullscreen' },
  ];
  const helpItems: Item[] = [
    { label: 'Run Doctor', click: () => runDoctor(false) },
    { label: 'Run Doctor on a Folder…', click: () => runDoctor(true) },
    SEPARATOR,
    { label: 'Show Log Folder', click: () => void shell.openPath(logFolder) },
    ...elsewhere({ role: 'about' }),
  ];
  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      ...macOnly({ role: 'appMenu', submenu: appItems }),
      { label: '&File', submenu: fileItems },
      { label: '&Edit', submenu: editItems },
      { label: '&View', submenu: viewItems },
      ...macOnly({ role: 'windowMenu' }),
      { label: '&Help', role: 'help', submenu: helpItems },
    ]),
  );
}
