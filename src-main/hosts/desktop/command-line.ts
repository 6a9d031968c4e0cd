import { app } from 'electron';
import { Problem } from '../../../src-shared/problem.ts';
import { runCommandLine } from '../cli/program.ts';

function flushed(stream: NodeJS.WriteStream): Promise<unknown> {
  return new Promise((resolve) => stream.write('', resolve));
}

/** The packaged app's command line. The fuses forbid running it as plain Node, and Electron never ends by itself. */
export async function runAndExit(args: string[]): Promise<void> {
  await runCommandLine(args, () => Promise.reject(new Problem('usage', 'Give a command, or none to open the app.')));
  await Promise.all([flushed(process.stdout), flushed(process.stderr)]);
  app.exit(Number(process.exitCode ?? 0));
}
