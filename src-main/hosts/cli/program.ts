import { Command, CommanderError } from 'commander';
import type { ProblemKind } from '../../../src-shared/problem.ts';
import { toProblem } from '../../base/errors.ts';
import { packageVersion } from '../../base/installation.ts';
import { logFolderOf, logInternalErrors, logInto } from '../log.ts';
import { addChangeCommands } from './changes.ts';
import { addDoctorCommand } from './doctor.ts';
import { addExportCommand } from './export.ts';
import { addHistoryCommand } from './history.ts';
import { addInspectCommand } from './inspect.ts';
import { ExitStatus, outliveClosedStreams, printLines, say } from './output.ts';
import { addScanCommand } from './scan.ts';
import { addServeCommand } from './serve.ts';
import type { CommonFlags } from './session.ts';
import { mendWindowsArguments } from './windows-arguments.ts';

const STATUS_OF: Partial<Record<ProblemKind, number>> = { usage: ExitStatus.usage, cancelled: ExitStatus.interrupted };

function createProgram(openApp: (flags: CommonFlags) => Promise<void>): Command {
  const program = new Command('evengain')
    .description('Makes a music collection play at one loudness. With no command, opens the app.')
    .version(packageVersion())
    .option('--data-dir <dir>', 'where the library and its undo history are kept (or EVENGAIN_DATA_DIR)')
    .option('--json', 'print the result as one JSON object')
    .helpCommand(true)
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('Try --help.')
    .exitOverride();
  for (const add of [
    addScanCommand,
    addChangeCommands,
    addHistoryCommand,
    addInspectCommand,
    addExportCommand,
    addServeCommand,
    addDoctorCommand,
  ]) {
    add(program);
  }
  program.hook('preAction', (_, command) => {
    if (process.platform === 'win32') mendWindowsArguments(command);
    // The server and the app keep a log of their own.
    if (command === program || command.name() === 'serve') return;
    logInternalErrors(logInto(logFolderOf(program.opts<CommonFlags>().dataDir)));
  });
  return program.allowExcessArguments().action(async (flags: CommonFlags) => {
    if (program.args.length > 0) program.error(`error: unknown command '${program.args[0]}'`);
    await openApp(flags);
  });
}

/** Carries out a command line, and leaves its status in `process.exitCode`. */
export async function runCommandLine(args: string[], openApp: (flags: CommonFlags) => Promise<void>): Promise<void> {
  outliveClosedStreams();
  const program = createProgram(openApp);
  try {
    await program.parseAsync(args, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError) {
      if (error.exitCode !== 0) process.exitCode = ExitStatus.usage;
      return;
    }
    const problem = toProblem(error);
    say(`evengain: ${problem.kind === 'cancelled' ? 'Stopped.' : problem.message}`);
    if (program.opts<CommonFlags>().json && problem.kind !== 'usage')
      await printLines([JSON.stringify({ error: problem })]);
    process.exitCode = STATUS_OF[problem.kind] ?? ExitStatus.failed;
  }
}
