import { dataDirOf } from '../../base/data-dir.ts';
import type { Engine } from '../../commands/engine.ts';
import { ExitStatus, say } from './output.ts';
import { drawProgress } from './progress-bar.ts';

export interface CommonFlags {
  dataDir?: string;
  json?: boolean;
}

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * Runs one piece of work on the library, with a progress bar. The first Ctrl-C asks it to stop, so that the files in
 * hand are finished; a second ends the program, and leaves those to the journal.
 */
export async function withEngine<T>(
  flags: CommonFlags,
  work: (engine: Engine, signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  let interrupts = 0;
  const interrupt = (signal: string): void => {
    process.exitCode = ExitStatus.interrupted;
    if (signal === 'SIGINT' && ++interrupts > 1) process.exit();
    controller.abort();
  };
  for (const signal of STOP_SIGNALS) process.on(signal, interrupt);
  try {
    const { openEngine } = await import('../../commands/engine.ts');
    const engine = await openEngine({ dataDir: dataDirOf(flags.dataDir), keepUp: false });
    engine.subscribe((event) => event.type === 'activities' && drawProgress(event.activities[0]));
    try {
      return await work(engine, controller.signal);
    } finally {
      const notices = await engine.call('notices.list', {});
      await engine.close();
      drawProgress(undefined);
      for (const { message } of notices) say(`evengain: ${message}`);
    }
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, interrupt);
  }
}

/** An interruption outranks a failure. */
export function markFailed(): void {
  process.exitCode ??= ExitStatus.failed;
}
