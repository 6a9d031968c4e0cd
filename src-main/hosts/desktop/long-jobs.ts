import { app, BrowserWindow, Notification, powerSaveBlocker } from 'electron';
import type { Activity } from '../../../src-shared/events.ts';

/** The app's own rescans do not count until they find work, or a short interval would never let the computer sleep. */
function isAtWork({ automatic, phase, paused }: Activity): boolean {
  return !paused && (!automatic || phase !== 'finding');
}

/** Writes are left out: their results say more than their activities do. */
function endingOf({ kind, automatic, dryRun, cancelling }: Activity): string | null {
  if (automatic || cancelling) return null;
  if (dryRun) return 'The look at what would change has ended.';
  return kind === 'scan' ? 'The scan has ended.' : null;
}

/** The taskbar takes any value under 0 for no bar, and any over 1 for a bar without a known end, which Linux lacks. */
function showProgress(window: BrowserWindow, shown: Activity | undefined): void {
  if (!shown) window.setProgressBar(-1);
  else if (shown.fraction !== null) window.setProgressBar(shown.fraction, { mode: shown.paused ? 'paused' : 'normal' });
  else if (process.platform === 'linux') window.setProgressBar(0);
  else window.setProgressBar(2, { mode: 'indeterminate' });
}

/** What the system is told of jobs: their progress, their ends, and that the computer must stay awake for them. */
export class LongJobs {
  readonly #showWindow: () => void;
  #activities: Activity[] = [];
  #blockerId: number | null = null;
  /** A notification that is collected as garbage no longer reports a click. */
  #notification: Notification | undefined;

  constructor(showWindow: () => void) {
    this.#showWindow = showWindow;
  }

  follow(activities: Activity[]): void {
    const ended = this.#activities.filter(({ id }) => !activities.some((activity) => activity.id === id));
    this.#activities = activities;
    this.#keepAwake(activities.some(isAtWork));
    this.showProgress();
    for (const message of ended.map(endingOf)) if (message) this.announce(message);
  }

  /** For an engine that has closed, and so reports no end of its jobs. */
  forget(): void {
    this.#activities = [];
    this.follow([]);
  }

  /** Only a window can have a bar. Without one, the Dock's badge shows the percentage. */
  showProgress(): void {
    const shown = this.#activities.find((activity) => !activity.automatic);
    const [window] = BrowserWindow.getAllWindows();
    if (window) showProgress(window, shown);
    app.dock?.setBadge(shown && !window ? `${Math.floor((shown.fraction ?? 0) * 100)}%` : '');
  }

  /** Says nothing while the user is looking at the app. */
  announce(body: string): void {
    if (BrowserWindow.getFocusedWindow() || !Notification.isSupported()) return;
    this.#notification = new Notification({ title: 'Evengain', body });
    this.#notification.on('click', () => this.#showWindow());
    // macOS shows no notifications of an unsigned app.
    this.#notification.on('failed', () => app.dock?.bounce());
    this.#notification.show();
  }

  #keepAwake(isNeeded: boolean): void {
    if (isNeeded) this.#blockerId ??= powerSaveBlocker.start('prevent-app-suspension');
    else if (this.#blockerId !== null) {
      powerSaveBlocker.stop(this.#blockerId);
      this.#blockerId = null;
    }
  }
}
