import { Connection } from './connection.ts';

/**
 * Moves the write-ahead log into the database, which waits for the disk. Run in a worker, ahead of the checkpoint
 * that SQLite would otherwise make on the main thread.
 */
export function checkpoint(path: string): void {
  const connection = new Connection(path);
  try {
    connection.database.pragma('wal_checkpoint(PASSIVE)');
  } finally {
    connection.close();
  }
}
