import { Problem } from '../../src-shared/problem.ts';

export interface Toast {
  message: string;
  /** A sentence or two under the message. */
  note?: string;
  tone?: 'success' | 'info' | 'warning' | 'danger';
  actions?: { label: string; run: () => unknown }[];
  /** Replaces an earlier toast on the same topic. */
  topic?: string;
}

const PASSING_MS = 6000;
const MAX_SHOWN = 3;

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export class Toasts {
  shown = $state.raw<Toast[]>([]);

  /** Good news passes by itself. A toast with bad news or with something to press stays until it is dismissed. */
  show(toast: Toast): void {
    const topicOf = ({ topic, message }: Toast): string => topic ?? message;
    this.shown = [...this.shown.filter((other) => topicOf(other) !== topicOf(toast)), toast].slice(-MAX_SHOWN);
    const stays = toast.actions?.length || toast.tone === 'warning' || toast.tone === 'danger';
    if (!stays) setTimeout(() => this.dismiss(toast), PASSING_MS);
  }

  dismiss(toast: Toast): void {
    this.shown = this.shown.filter((other) => other !== toast);
  }

  /** Gives the work's result, or shows why it failed and gives undefined. */
  async attempt<Result>(work: Promise<Result>): Promise<Result | undefined> {
    try {
      return await work;
    } catch (error) {
      const wasCancelled = error instanceof Problem && error.kind === 'cancelled';
      this.show({ message: messageOf(error), tone: wasCancelled ? 'info' : 'danger' });
      return undefined;
    }
  }
}
