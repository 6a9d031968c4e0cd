import type { FolderPurpose } from '../../../src-shared/bridge.ts';
import FolderChooser from './FolderChooser.svelte';
import type { AppState } from '../../state/app.svelte.ts';

/** Opens the system's picker in the app, or a chooser of the server's folders in a browser. Empty if cancelled. */
export async function pickFolders(app: AppState, purpose: FolderPurpose): Promise<string[]> {
  if (app.bridge.shell) return (await app.toasts.attempt(app.bridge.shell.pickFolders(purpose))) ?? [];
  const path = await app.dialogs.open(FolderChooser, { purpose });
  return path ? [path] : [];
}

async function addFolders(app: AppState, paths: string[]): Promise<void> {
  for (const path of paths) await app.attempt('folders.add', { path });
}

export async function pickAndAddFolders(app: AppState): Promise<void> {
  await addFolders(app, await pickFolders(app, 'library'));
}

export async function addDropped(app: AppState, files: File[]): Promise<void> {
  const paths = files.map((file) => app.bridge.shell?.pathOfDropped(file) ?? '').filter(Boolean);
  if (paths.length > 0) return addFolders(app, paths);
  app.toasts.show({ tone: 'info', message: 'Evengain is not told where that folder is. Choose it here instead.' });
  await pickAndAddFolders(app);
}
