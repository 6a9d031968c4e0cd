import { Menu, type BrowserWindow, type MenuItemConstructorOptions } from 'electron';
import * as z from 'zod';
import type { ContextMenuItem } from '../../../src-shared/bridge.ts';

export const contextMenuSchema: z.ZodType<ContextMenuItem[]> = z.array(
  z.union([z.literal('separator'), z.object({ id: z.string(), label: z.string() })]),
);

/** Electron does not promise that a click is reported before the menu's closing is. */
const LATE_CLICK_MS = 100;

/** Resolves to the chosen item's id, or null. */
export function showContextMenu(window: BrowserWindow, items: ContextMenuItem[]): Promise<string | null> {
  return new Promise((resolve) => {
    const template = items.map((item): MenuItemConstructorOptions => {
      if (item === 'separator') return { type: 'separator' };
      // A single ampersand would mark a shortcut letter.
      return { label: item.label.replaceAll('&', '&&'), click: () => resolve(item.id) };
    });
    Menu.buildFromTemplate(template).popup({ window, callback: () => setTimeout(resolve, LATE_CLICK_MS, null) });
  });
}

/** Electron gives text no menu of its own. */
export function addTextMenu(window: BrowserWindow): void {
  window.webContents.on('context-menu', (_, { isEditable, selectionText, editFlags }) => {
    const copy: MenuItemConstructorOptions = { role: 'copy', enabled: editFlags.canCopy };
    const editing: MenuItemConstructorOptions[] = [
      { role: 'cut', enabled: editFlags.canCut },
      copy,
      { role: 'paste', enabled: editFlags.canPaste },
      { role: 'selectAll' },
    ];
    if (isEditable || selectionText) Menu.buildFromTemplate(isEditable ? editing : [copy]).popup({ window });
  });
}
