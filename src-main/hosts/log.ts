import { appendFileSync, mkdirSync, renameSync, statSync } from 'node:fs';
import { join } from 'node:path';
import envPaths from 'env-paths';
import { dataDirOf } from '../base/data-dir.ts';
import { onInternalError } from '../base/internal-errors.ts';

export type Log = (message: string) => void;

const MAX_LOG_BYTES = 2 ** 20;

/** The system's usual place, unless the user has named a data folder, which then holds everything. */
export function logFolderOf(dataDirFlag: string | undefined): string {
  const usual = envPaths('evengain', { suffix: '' });
  const dataDir = dataDirOf(dataDirFlag);
  return dataDir === usual.data ? usual.log : join(dataDir, 'logs');
}

/** Appends dated lines to `evengain.log`, and keeps one full log beside it. */
export function logInto(folder: string): Log {
  const path = join(folder, 'evengain.log');
  return (message) => {
    try {
      mkdirSync(folder, { recursive: true });
      appendFileSync(path, `${new Date().toISOString()} ${message}\n`);
      if (statSync(path).size > MAX_LOG_BYTES) renameSync(path, join(folder, 'evengain.old.log'));
    } catch {
      // A full or read-only disk is no reason to stop, and there is nowhere else to tell of it.
    }
  };
}

/** Logs the stack of each programming error, in any thread, until the function that this returns is called. */
export function logInternalErrors(log: Log): () => void {
  return onInternalError((stack) => log(`Internal error. ${stack}`));
}
