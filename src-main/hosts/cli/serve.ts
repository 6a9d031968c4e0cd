import type { Command } from 'commander';
import { dataDirOf } from '../../base/data-dir.ts';
import { wholeNumber } from './flags.ts';
import { ExitStatus, printLines, say } from './output.ts';
import type { CommonFlags } from './session.ts';

const PORT_RANGE = { min: 0, max: 65535 };

/** Being stopped is a server's usual end, so only Ctrl-C counts as an interruption. A second one does not wait. */
function stopRequest(): Promise<void> {
  return new Promise((resolve) => {
    process.on('SIGTERM', resolve).on('SIGHUP', resolve);
    process.on('SIGINT', () => {
      if (process.exitCode === ExitStatus.interrupted) process.exit();
      process.exitCode = ExitStatus.interrupted;
      resolve();
    });
  });
}

/** Serves until it is told to stop, and then finishes the files in hand. */
export async function serve(flags: CommonFlags & { port?: number }): Promise<void> {
  const stopped = stopRequest();
  const [{ openEngine }, { startServer }] = await Promise.all([
    import('../../commands/engine.ts'),
    import('../server/server.ts'),
  ]);
  const engine = await openEngine({ dataDir: dataDirOf(flags.dataDir), keepUp: true });
  const { close, ...address } = await startServer(engine, flags.port ?? 0).catch(async (error: unknown) => {
    await engine.close();
    throw error;
  });
  await printLines([flags.json ? JSON.stringify(address) : address.url]);
  if (process.stderr.isTTY) say('Open this address in a browser. Ctrl-C stops the server.');
  await stopped;
  await engine.close().finally(close);
}

export function addServeCommand(program: Command): void {
  const command = program
    .command('serve')
    .description('the same interface in a browser; prints its address on the first line')
    .option('--port <number>', 'the port on 127.0.0.1; any free one by default', wholeNumber(PORT_RANGE));
  command.action(() => serve(command.optsWithGlobals()));
}
