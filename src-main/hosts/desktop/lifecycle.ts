import { mkdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { app } from 'electron';
import { dataDirOf } from '../../base/data-dir.ts';
import { confine } from './lockdown.ts';
import { RunningApp } from './running-app.ts';
import { registerScheme } from './scheme.ts';

/** Windows ties the window to its shortcut by this id, which must equal `appId` in electron-builder.yml. */
const APP_ID = 'app.evengain.Evengain';

/** Chromium's own files go beside the library, and with them the lock: one window for each library. */
function claimLibrary(dataDir: string): boolean {
  const folder = join(dataDir, 'window');
  try {
    mkdirSync(folder, { recursive: true });
    app.setPath('userData', folder);
  } catch {
    // Opening the library will fail for the same cause, and by then a dialog can show the error.
  }
  return app.requestSingleInstanceLock();
}

/** Windows cannot eject a drive that holds a program's working folder, which Explorer sets to wherever the user was. */
function leaveWorkingFolder(): void {
  const ffmpeg = process.env.EVENGAIN_FFMPEG;
  if (ffmpeg && basename(ffmpeg) !== ffmpeg) process.env.EVENGAIN_FFMPEG = resolve(ffmpeg);
  try {
    process.chdir(homedir());
  } catch {
    // A home folder on a share may be out of reach, and the app works from anywhere.
  }
}

/** Does all that must precede `ready`, and returns without waiting for it. */
export function startApp(dataDirFlag: string | undefined): void {
  const dataDir = dataDirOf(dataDirFlag);
  if (!claimLibrary(dataDir)) return app.exit(0);
  registerScheme();
  if (process.platform === 'win32') {
    app.setAppUserModelId(APP_ID);
    leaveWorkingFolder();
  }
  const running = new RunningApp(dataDir);
  app.on('web-contents-created', (_, contents) => confine(contents));
  app.on('second-instance', () => void running.show());
  app.on('activate', () => void running.show());
  app.on('window-all-closed', () => process.platform === 'darwin' || app.quit());
  app.on('before-quit', (event) => running.mayQuit() || event.preventDefault());
  // By now the windows are closed, and their places saved.
  app.on('will-quit', (event) => {
    event.preventDefault();
    running.quit(0);
  });
  void running.show();
}
