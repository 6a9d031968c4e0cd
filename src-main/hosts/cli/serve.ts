import { once } from 'node:events';
import type { Command } from 'commander';
import { wholeNumber } from './flags.ts';
import { printLines, say } from './output.ts';
import { untilStopped, type CommonFlags } from './session.ts';

type ServeFlags = CommonFlags & { port?: number };

const PORT_RANGE = { min: 0, max: 65535 };

async function serveUntil(stopped: Promise<unknown>, flags: ServeFlags): Promise<void> {
  const [{ openAppEngine }, { logFolderOf, logInto }, { startServer }] = await Promise.all([
    import('../app-engine.ts'),
    import('../log.ts'),
    import('../server/server.ts'),
  ]);
  const engine = await openAppEngine(flags.dataDir, logInto(logFolderOf(flags.dataDir)));
  const { close, ...address } = await startServer(engine, flags.port ?? 0).catch(async (error: unknown) => {
    await engine.close();
    throw error;
  });
  await printLines([flags.json ? JSON.stringify(address) : address.url]);
  if (process.stderr.isTTY) say('Open this address in a browser. Ctrl-C stops the server.');
  await stopped;
  await engine.close().finally(close);
}

/** Serves until it is told to stop, and then finishes the files in hand. */
export function serve(flags: ServeFlags): Promise<void> {
  return untilStopped((signal) => serveUntil(once(signal, 'abort'), flags));
}

export function addServeCommand(program: Command): void {
  const command = program
    .command('serve')
    .description('the same interface in a browser; prints its address on the first line')
    .option('--port <number>', 'the port on 127.0.0.1; any free one by default', wholeNumber(PORT_RANGE));
  command.action(() => serve(command.optsWithGlobals()));
}
