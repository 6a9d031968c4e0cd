import type { MenuAction } from '../../src-shared/bridge.ts';

/** The keyboard is that of the browser's machine, whatever the engine runs on. */
const IS_APPLE = /Mac|iPhone|iPad/.test(navigator.platform);

/** With Command on a Mac and Control elsewhere. The app's own menu has the same keys. */
const SHORTCUTS: Record<string, MenuAction> = {
  o: 'add-folder',
  enter: 'apply',
  z: 'undo',
  a: 'select-all',
  f: 'find',
  e: 'export',
  1: 'show-overview',
  2: 'show-albums',
  3: 'show-tracks',
  4: 'show-history',
  5: 'show-folders',
  ',': 'show-settings',
};

export function hasCommandKey(event: KeyboardEvent | MouseEvent): boolean {
  return IS_APPLE ? event.metaKey : event.ctrlKey;
}

export function shortcutOf(event: KeyboardEvent): MenuAction | undefined {
  if (!hasCommandKey(event) || event.altKey || event.shiftKey) return undefined;
  const action = SHORTCUTS[event.key.toLowerCase()];
  return action && textCommandOf(action) ? undefined : action;
}

/** While a text box has focus, Undo and Select All are about its text. */
export function textCommandOf(action: MenuAction): 'undo' | 'selectAll' | undefined {
  if (!document.activeElement?.matches('input:not([type=radio], [type=checkbox], [type=range])')) return undefined;
  return action === 'undo' ? 'undo' : action === 'select-all' ? 'selectAll' : undefined;
}
