import { once } from 'node:events';
import { pacer } from '../../base/pacing.ts';
import { printable } from './terminal-text.ts';

export const ExitStatus = { ok: 0, failed: 1, usage: 2, interrupted: 130 } as const;

/** Writes results to standard output, no faster than they are read. */
export async function print(pieces: Iterable<string>): Promise<void> {
  const pace = pacer();
  for (const piece of pieces) {
    await pace();
    // A reader such as `head` may leave early, which is no fault.
    if (process.stdout.destroyed) return;
    if (!process.stdout.write(piece)) await once(process.stdout, 'drain').catch(() => undefined);
  }
}

export function printLines(lines: string[]): Promise<void> {
  return print(lines.length > 0 ? [`${lines.join('\n')}\n`] : []);
}

/** Writes a message to standard error. */
export function say(message: string): void {
  process.stderr.write(`${message.split('\n').map(printable).join('\n')}\n`);
}

export function sayOfFile(path: string, message: string): void {
  say(`evengain: ${printable(path)}: ${message}`);
}
