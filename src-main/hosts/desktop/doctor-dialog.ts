import { homedir } from 'node:os';
import { clipboard, dialog, type BrowserWindow } from 'electron';
import { toProblem } from '../../base/errors.ts';
import { diagnosisLines, verdictOf } from '../../doctor/report.ts';
import type { Engine } from '../../engine/engine.ts';

async function pickFolder(window: BrowserWindow): Promise<string | undefined> {
  const { filePaths } = await dialog.showOpenDialog(window, {
    title: 'Check writing in a folder',
    buttonLabel: 'Check',
    defaultPath: homedir(),
    properties: ['openDirectory'],
  });
  return filePaths[0];
}

/** `evengain doctor` under Help, one run at a time. */
export class DoctorDialog {
  #running: { controller: AbortController; ended: Promise<unknown> } | null = null;

  /** Of the user's library, only the setting that names ffmpeg is used. */
  async run(window: BrowserWindow, engine: Engine, picksFolder: boolean): Promise<void> {
    try {
      const folder = picksFolder ? await pickFolder(window) : undefined;
      const { diagnose } = await import('../../doctor/doctor.ts');
      const { ffmpeg } = await engine.call('settings.get', {});
      if (this.#running || (picksFolder && folder === undefined)) return;
      const controller = new AbortController();
      const ended = diagnose({ folder, ffmpeg, signal: controller.signal });
      this.#running = { controller, ended };
      const diagnosis = await ended.finally(() => (this.#running = null));
      if (window.isDestroyed()) return;
      const text = diagnosisLines(diagnosis).join('\n');
      const { response } = await dialog.showMessageBox(window, {
        type: diagnosis.ok ? 'info' : 'error',
        message: verdictOf(diagnosis),
        detail: text,
        buttons: ['Close', 'Copy'],
        cancelId: 0,
        noLink: true,
      });
      if (response === 1) await clipboard.writeText(text);
    } catch (error) {
      const { kind, message } = toProblem(error);
      if (kind !== 'cancelled') dialog.showErrorBox('The check could not be made', message);
    }
  }

  /** Resolves once the run has removed its files. */
  async stop(): Promise<void> {
    this.#running?.controller.abort();
    await Promise.allSettled([this.#running?.ended]);
  }
}
