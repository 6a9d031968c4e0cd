import { app, dialog, type BrowserWindow } from 'electron';
import type { Writes } from './writes.ts';

const QUESTIONS = {
  quit: {
    question: 'Stop it and quit?',
    detail: 'The files in hand are finished first, and the rest stay as they are. The next start shows the result.',
    button: 'Stop and Quit',
  },
  close: {
    question: 'Close the window?',
    detail: 'The work goes on, and the Dock shows its progress.',
    button: 'Close Window',
  },
};

/**
 * Asks before the window closes or the app quits during a write. Electron cannot wait for an answer, so the request is
 * turned down, and made again if the user agrees.
 */
export class Leaving {
  readonly #writes: Writes;
  readonly #showWindow: () => Promise<BrowserWindow | null>;
  readonly #closable = new WeakSet<BrowserWindow>();
  #isQuitAgreed = false;
  #question: AbortController | null = null;

  constructor(writes: Writes, showWindow: () => Promise<BrowserWindow | null>) {
    this.#writes = writes;
    this.#showWindow = showWindow;
    writes.on('ended', () => {
      if (writes.current !== undefined) return;
      this.#isQuitAgreed = false;
      // The window stays, since it now shows a result that the user has not read.
      this.#question?.abort();
    });
  }

  mayQuit(): boolean {
    if (this.#writes.current === undefined || this.#isQuitAgreed) return true;
    void this.#ask('quit', () => {
      this.#isQuitAgreed = true;
      app.quit();
    });
    return false;
  }

  /** On macOS the app outlives its window. Elsewhere, to close the window is to quit. */
  mayClose(window: BrowserWindow): boolean {
    if (process.platform !== 'darwin') return this.mayQuit();
    if (this.#writes.current === undefined || this.#isQuitAgreed || this.#closable.has(window)) return true;
    void this.#ask('close', () => {
      this.#closable.add(window);
      window.close();
    });
    return false;
  }

  async #ask(kind: keyof typeof QUESTIONS, leave: () => void): Promise<void> {
    if (this.#question) return;
    const { question, detail, button } = QUESTIONS[kind];
    const message = `${this.#writes.current} is still under way. ${question}`;
    const { signal } = (this.#question = new AbortController());
    try {
      // On macOS a message box without a window would block this thread, and the engine with it.
      const window = await this.#showWindow();
      if (!window || signal.aborted) return;
      const { response } = await dialog.showMessageBox(window, {
        type: 'question',
        message,
        detail,
        buttons: ['Cancel', button],
        defaultId: 0,
        cancelId: 0,
        noLink: true,
        signal,
      });
      if (response === 1) leave();
    } finally {
      this.#question = null;
    }
  }
}
