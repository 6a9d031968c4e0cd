import { dataDirOf } from '../../base/data-dir.ts';
import type { Engine } from '../../engine/engine.ts';
import { STOP_SIGNALS } from './child-program.js';
import { ExitStatus, say } from './output.ts';
import { drawProgress } from './progress-bar.ts';

export interface CommonFlags {
  dataDir?: string;
  json?: boolean;
}

/** Under `npx`, one Ctrl-C arrives twice: from the terminal, and passed on by npm. */
const ECHO_MS = 300;

/**
 * The first Ctrl-C asks the work to stop, so that the files in hand are finished; a second ends the program, and leaves
 * those to the journal.
 */
export async function untilStopped<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  let firstMs: number | undefined;
  const interrupt = (signal: string): void => {
    process.exitCode = ExitStatus.interrupted;
    firstMs ??= performance.now();
    if (signal === 'SIGINT' && performance.now() - firstMs > ECHO_MS) process.exit();
    controller.abort();
  };
  for (const signal of STOP_SIGNALS) process.on(signal, interrupt);
  try {
    return await work(controller.signal);
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, interrupt);
  }
}

/** Runs one piece of work on the library, with a progress bar. */
export function withEngine<T>(
  flags: CommonFlags,
  work: (engine: Engine, signal: AbortSignal) => Promise<T>,
  { willScan = false } = {},
): Promise<T> {
  return untilStopped(async (signal) => {
    const pool = willScan ? (await import('../../engine/pools.ts')).poolForScan() : undefined;
    const { openEngine } = await import('../../engine/engine.ts');
    const engine = await openEngine({ dataDir: dataDirOf(flags.dataDir), keepUp: false, pool });
    engine.subscribe((event) => event.type === 'activities' && drawProgress(event.activities[0]));
    try {
      return await work(engine, signal);
    } finally {
      const notices = await engine.call('notices.list', {});
      await engine.close();
      drawProgress(undefined);
      for (const { message } of notices) say(`evengain: ${message}`);
    }
  });
}

/** An interruption outranks a failure. */
export function markFailed(): void {
  process.exitCode ??= ExitStatus.failed;
}
