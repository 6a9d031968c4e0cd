import { Connection } from './connection.ts';

/**
 * Moves the write-ahead log into the database, which waits for the disk. Run in a worker, ahead of the checkpoint
 * that SQLite would otherwise make on the main thread. `TRUNCATE` also empties the log's file, unless that is in use.
 */
export function checkpoint({ path, mode }: { path: string; mode: 'PASSIVE' | 'TRUNCATE' }): void {
  const connection = new Connection(path);
  try {
    connection.database.pragma('busy_timeout = 0');
    connection.database.pragma(`wal_checkpoint(${mode})`);
  } finally {
    connection.close();
  }
}
