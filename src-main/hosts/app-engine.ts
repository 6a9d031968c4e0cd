import type { Notice } from '../../src-shared/events.ts';
import { dataDirOf } from '../base/data-dir.ts';
import { describeError } from '../base/errors.ts';
import { packageVersion } from '../base/installation.ts';
import { openEngine, type Engine } from '../engine/engine.ts';
import { type Log, logInternalErrors } from './log.ts';

/** The engine behind a window or a server: it keeps up with the disk, and its troubles are logged. */
export async function openAppEngine(dataDirFlag: string | undefined, log: Log): Promise<Engine> {
  const dataDir = dataDirOf(dataDirFlag);
  log(`Evengain ${packageVersion()} on ${process.platform} ${process.arch}, Node ${process.versions.node}: ${dataDir}`);
  const stopLogging = logInternalErrors(log);
  const engine = await openEngine({ dataDir, keepUp: true }).catch((error: unknown) => {
    log(`The library could not be opened. ${describeError(error)}`);
    stopLogging();
    throw error;
  });
  process.on('uncaughtExceptionMonitor', (error) => log(`Unexpected error. ${error.stack}`));
  let newestNoticeId = 0;
  const logNotices = (notices: Notice[]): void => {
    for (const { id, message } of notices) {
      if (id > newestNoticeId) log(message);
      newestNoticeId = Math.max(newestNoticeId, id);
    }
  };
  logNotices(await engine.call('notices.list', {}));
  engine.subscribe((event) => event.type === 'notices' && logNotices(event.notices));
  return {
    ...engine,
    close: () => engine.close().finally(stopLogging),
    async invoke(name, args) {
      const outcome = await engine.invoke(name, args);
      if (!outcome.ok && outcome.problem.kind === 'failed') log(`${name} failed. ${outcome.problem.message}`);
      return outcome;
    },
  };
}
