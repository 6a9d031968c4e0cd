import { flushSync } from 'svelte';
import type { DesktopShell } from '../../src-shared/bridge.ts';
import type { Icon } from '../primitives/icon.ts';

export type MenuEntry = { label: string; icon?: Icon; run: () => unknown } | 'separator';

export interface OpenMenu {
  entries: MenuEntry[];
  anchor: DOMRect;
}

/** A menu opens under the button that was pressed, or at the pointer for a right click. */
export function anchorOf(event: MouseEvent): DOMRect {
  return event.type === 'contextmenu'
    ? new DOMRect(event.clientX, event.clientY)
    : (event.currentTarget as Element).getBoundingClientRect();
}

export class Menus {
  /** The menu that the page draws where there are no native ones. */
  shown = $state.raw<OpenMenu | null>(null);
  readonly #shell: DesktopShell | null;
  #opener: Element | null = null;

  constructor(shell: DesktopShell | null) {
    this.#shell = shell;
  }

  async open(entries: MenuEntry[], anchor: DOMRect): Promise<void> {
    if (!this.#shell) {
      this.#opener = document.activeElement;
      this.shown = { anchor, entries: entries.map((entry) => this.#closingFirst(entry)) };
      return;
    }
    const chosenId = await this.#shell.showContextMenu(
      entries.map((entry, index) => (entry === 'separator' ? entry : { id: String(index), label: entry.label })),
    );
    const chosen = chosenId === null ? undefined : entries[Number(chosenId)];
    if (typeof chosen === 'object') chosen.run();
  }

  close(): void {
    if (!this.shown) return;
    this.shown = null;
    flushSync();
    if (this.#opener instanceof HTMLElement) this.#opener.focus({ preventScroll: true });
  }

  /** Focus returns to the menu's opener first, so that a dialog which the entry opens hands it back there too. */
  #closingFirst(entry: MenuEntry): MenuEntry {
    if (entry === 'separator') return entry;
    const run = (): void => {
      this.close();
      entry.run();
    };
    return { ...entry, run };
  }
}
