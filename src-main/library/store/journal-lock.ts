import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { errorCode } from '../../base/errors.ts';

/**
 * Takes the right to change music files and the journal, or gives null while another process has it. The lock is an
 * open transaction on an empty database, which makes it the system's own kind: it ends with its process.
 */
export function tryWriterLock(dataDir: string): { release(): void } | null {
  const database = new Sqlite(join(dataDir, 'writer.lock'), { timeout: 0 });
  try {
    database.pragma('journal_mode = MEMORY');
    database.exec('BEGIN IMMEDIATE');
    return { release: () => void database.close() };
  } catch (error) {
    database.close();
    if (errorCode(error) === 'SQLITE_BUSY') return null;
    throw error;
  }
}
