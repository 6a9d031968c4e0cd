import { fstatSync, openSync } from 'node:fs';
import { isatty, WriteStream } from 'node:tty';

const STREAMS = { stdout: 1, stderr: 2 };

/**
 * Electron attaches to the console of Windows for writing only. Node must also read a console to know it for one, so it
 * writes bare UTF-8, which the console garbles. This opens the console anew for each stream that is in that state. A file
 * or a pipe is left alone. So is `NUL`, since with a redirected stream Electron attaches to no console.
 */
export function reopenConsole(device = String.raw`\\.\CONOUT$`): void {
  for (const [name, descriptor] of Object.entries(STREAMS)) {
    try {
      if (isatty(descriptor) || !fstatSync(descriptor).isCharacterDevice()) continue;
      const value = new WriteStream(openSync(device, 'r+'));
      Object.defineProperty(process, name, { value, configurable: true });
    } catch {
      // There is no console, as when a scheduler runs the command.
    }
  }
}
