import { join } from 'node:path';
import { app, session, type WebContents } from 'electron';
import { reportUrl } from '../../../src-shared/bridge.ts';
import { APP_ORIGIN } from './scheme.ts';

const REPORTS = [reportUrl('csv'), reportUrl('json')].map((path) => APP_ORIGIN + path);

/** The interface is one page. It never leaves it, and never opens another. */
export function confine(contents: WebContents): void {
  contents.on('will-frame-navigate', (event) => {
    event.preventDefault();
    // Electron is known to treat some download links as plain ones.
    if (REPORTS.includes(event.url)) contents.downloadURL(event.url);
  });
  contents.on('will-attach-webview', (event) => event.preventDefault());
  contents.setWindowOpenHandler(() => ({ action: 'deny' }));
}

/** The page gets no permission, and may download only the reports, to a place that the user picks. */
export function restrictSession(): void {
  const { defaultSession } = session;
  defaultSession.setPermissionRequestHandler((_contents, _permission, answer) => answer(false));
  defaultSession.setPermissionCheckHandler(() => false);
  // The spell checker would fetch dictionaries from the internet.
  defaultSession.setSpellCheckerEnabled(false);
  defaultSession.on('will-download', (event, item) => {
    if (!REPORTS.includes(item.getURL())) return event.preventDefault();
    item.setSaveDialogOptions({ title: 'Save report', defaultPath: join(app.getPath('home'), item.getFilename()) });
  });
}
