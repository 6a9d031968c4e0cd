import type { Database } from 'better-sqlite3';
import { Problem } from '../../../src-shared/problem.ts';
import library from './001-library.ts';
import journal from './002-journal.ts';
import collections from './003-collections.ts';

/** The format version is the number of these that have run. A released one is never edited: add another. */
const MIGRATIONS: readonly (string | ((database: Database) => void))[] = [library, journal, collections];

export function migrate(database: Database): void {
  const version = (): number => database.pragma('user_version', { simple: true }) as number;
  if (version() > MIGRATIONS.length) {
    throw new Problem(
      'refused',
      `The library ${database.name} was saved by a newer Evengain (format ${version()}; this one knows up to ` +
        `${MIGRATIONS.length}). It was left as it is. Update Evengain to open it.`,
    );
  }
  if (version() === 0) database.pragma('page_size = 16384');
  database.pragma('journal_mode = WAL');
  // A migration may rebuild a table that others refer to.
  database.pragma('foreign_keys = OFF');
  // The version is read again under the write lock, since another process may be starting too.
  const step = database.transaction(() => {
    const from = version();
    const migration = MIGRATIONS[from];
    if (migration === undefined) return;
    if (typeof migration === 'string') database.exec(migration);
    else migration(database);
    database.pragma(`user_version = ${from + 1}`);
  });
  while (version() < MIGRATIONS.length) step.immediate();
}
