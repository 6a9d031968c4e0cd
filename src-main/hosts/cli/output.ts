import { once } from 'node:events';
import { describeError, errorCode } from '../../base/errors.ts';
import { pacer } from '../../base/pacing.ts';
import { printable } from './terminal-text.ts';

export const ExitStatus = { ok: 0, failed: 1, usage: 2, interrupted: 130 } as const;

/** Node never marks a standard stream as destroyed, so each further write would fail anew. */
let isOutputLost = false;

/** A reader such as `head` may leave early, and a terminal may be closed. Neither is a fault of the run. */
function hasReaderLeft(error: Error): boolean {
  const code = errorCode(error);
  return code === 'EPIPE' || code === 'ECONNRESET' || code === 'EOF' || (code === 'EIO' && process.stdout.isTTY);
}

/**
 * Lets the run finish whatever becomes of its output. Messages that cannot be written are dropped. A result that cannot
 * be written, as on a full disk, fails the run, since its reader would otherwise trust a part of it.
 */
export function outliveClosedStreams(): void {
  process.stderr.on('error', () => undefined);
  process.stdout.on('error', (error: Error) => {
    if (isOutputLost) return;
    isOutputLost = true;
    if (hasReaderLeft(error)) return;
    say(`evengain: The result could not be written. ${describeError(error)}`);
    process.exitCode ||= ExitStatus.failed;
  });
}

/** Writes results to standard output, no faster than they are read. */
export async function print(pieces: Iterable<string>): Promise<void> {
  const pace = pacer();
  for (const piece of pieces) {
    await pace();
    if (isOutputLost) return;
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
