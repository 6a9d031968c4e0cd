import type { ArgsOf, CommandName, ResultOf } from './commands/table.ts';
import type { EngineEvent } from './events.ts';
import type { Outcome } from './problem.ts';

/** The interface's only way to the engine. Covers, previews and reports are relative URLs on the page's own origin. */
export interface Bridge {
  /** Rejects with a Problem. */
  call<Name extends CommandName>(name: Name, args: ArgsOf<Name>): Promise<ResultOf<Name>>;
  /** Returns a function that ends the subscription. */
  subscribe(listener: (event: EngineEvent) => void): () => void;
  /** Reports each loss of the engine, and each return, after which events may have been missed. */
  onConnection(listener: (connected: boolean) => void): () => void;
  /** Null in a browser. */
  shell: DesktopShell | null;
}

/** What the application menu asks of the interface. */
export type MenuAction =
  | 'add-folder'
  | 'rescan'
  | 'apply'
  | 'undo'
  | 'select-all'
  | 'find'
  | 'export'
  | 'report-csv'
  | 'report-json'
  | 'show-overview'
  | 'show-albums'
  | 'show-tracks'
  | 'show-history'
  | 'show-folders'
  | 'show-settings';

export type ContextMenuItem = { id: string; label: string } | 'separator';

/** Why the user is asked for a folder, which words the picker. */
export const FOLDER_PURPOSES = ['library', 'exclude', 'export'] as const;
export type FolderPurpose = (typeof FOLDER_PURPOSES)[number];

/** What only a desktop window can do. */
export interface DesktopShell {
  /** Empty if the user cancels. */
  pickFolders(purpose: FolderPurpose): Promise<string[]>;
  /** Takes a DOM `File`, and gives an empty string for one that is not on disk. */
  pathOfDropped(file: object): string;
  showInFolder(trackId: number): Promise<void>;
  /** Resolves to the chosen item's id, or null. */
  showContextMenu(items: ContextMenuItem[]): Promise<string | null>;
  onMenuAction(listener: (action: MenuAction) => void): () => void;
}

/** What the preload script puts at `window.evengain`. */
export interface PreloadApi {
  invoke(name: string, args: unknown): Promise<Outcome<unknown>>;
  subscribe(listener: (event: EngineEvent) => void): () => void;
  shell: DesktopShell;
}

export function coverUrl(albumId: number): string {
  return `/covers/${albumId}`;
}

/** The whole library's report, as a download. */
export function reportUrl(format: 'csv' | 'json'): string {
  return `/report.${format}`;
}
