import { app } from 'electron';
import { Problem } from '../../../src-shared/problem.ts';
import { runCommandLine } from '../cli/program.ts';
import { reopenConsole } from './windows-console.ts';

function flushed(stream: NodeJS.WriteStream): Promise<unknown> {
  return new Promise((resolve) => stream.write('', resolve));
}

/** The packaged app's command line. The fuses forbid running it as plain Node, and Electron never ends by itself. */
export async function runAndExit(args: string[]): Promise<void> {
  if (process.platform === 'win32') reopenConsole();
  // Electron would show a dialog and go on, so a script that ran the command would wait for ever.
  process.on('uncaughtException', (error) => {
    process.stderr.write(`${error.stack}\n`);
    app.exit(1);
  });
  await runCommandLine(args, () => Promise.reject(new Problem('usage', 'Give a command, or none to open the app.')));
  await Promise.all([flushed(process.stdout), flushed(process.stderr)]);
  app.exit(Number(process.exitCode ?? 0));
}
