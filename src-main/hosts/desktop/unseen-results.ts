import { appendFileSync, mkdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { dialog, shell, type BrowserWindow } from 'electron';
import type { WriteEnding } from './writes.ts';

/** A native dialog does not scroll. */
const SHOWN_LINES = 8;

const unseenPath = (logFolder: string): string => join(logFolder, 'unseen-results.txt');

/** Keeps the result of a write that no page could show, in a file, since the next window may be another process's. */
export function keepUnseenResult(logFolder: string, { summary, troubles }: WriteEnding): void {
  mkdirSync(logFolder, { recursive: true });
  appendFileSync(unseenPath(logFolder), `${[summary, ...troubles].join('\n')}\n`);
}

/** Shows the kept results once. The whole list stays in `last-results.txt` until there is another. */
export async function showUnseenResults(logFolder: string, window: BrowserWindow): Promise<void> {
  const shownPath = join(logFolder, 'last-results.txt');
  try {
    renameSync(unseenPath(logFolder), shownPath);
  } catch {
    return;
  }
  const [message = '', ...lines] = readFileSync(shownPath, 'utf8').trimEnd().split('\n');
  const { response } = await dialog.showMessageBox(window, {
    type: 'warning',
    message,
    detail: [...lines.slice(0, SHOWN_LINES), ...(lines.length > SHOWN_LINES ? ['…'] : [])].join('\n'),
    buttons: lines.length > 0 ? ['OK', 'Open the List'] : ['OK'],
    cancelId: 0,
    noLink: true,
  });
  if (response === 1) await shell.openPath(shownPath);
}
