import { existsSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { errorCode } from '../../base/errors.ts';
import { Connection } from './connection.ts';

/** A scan makes these again. All other tables hold what only the user or the journal knew. */
const REBUILT_TABLES = new Set([
  'measurements',
  'histograms',
  'tracks',
  'passed_over',
  'unscanned',
  'albums',
  'stale_homes',
  'listed_albums',
  'album_homes',
  'listed_tracks',
  'search_texts',
  'album_levels',
  'track_levels',
]);

export function isDamage(error: unknown): boolean {
  return /^SQLITE_(CORRUPT|NOTADB)/.test(errorCode(error) ?? '');
}

const markerOf = (path: string): string => `${path}.is-damaged`;

/** A database that is in use cannot be moved, so the next start does that. */
export function markDamaged(path: string): string {
  writeFileSync(markerOf(path), '');
  return `The library ${path} is damaged. Start Evengain again: it will set the file aside and rescue what it can.`;
}

/** Copies all the tables that matter or none, since half a journal would undo the wrong things. */
function rescue(connection: Connection, damagedPath: string): boolean {
  const { database } = connection;
  try {
    database.pragma('foreign_keys = OFF');
    connection.run('ATTACH ? AS damaged', damagedPath);
    try {
      const tables = connection.column<string>(
        "SELECT name FROM main.sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite%'",
      );
      if (connection.value('SELECT 1 FROM damaged.sqlite_schema') === undefined) return false;
      // Deferred, so that the damaged file is only read.
      database.transaction(() => {
        for (const table of tables.filter((name) => !REBUILT_TABLES.has(name))) {
          // The damaged library may be of an older format, which lacks some tables and columns.
          const columns = connection.column<string>("SELECT name FROM pragma_table_info(?, 'damaged')", table).join();
          if (columns)
            database.exec(`INSERT INTO main."${table}" (${columns}) SELECT ${columns} FROM damaged."${table}"`);
        }
        database.exec('UPDATE main.choices SET measurement_id = NULL');
      })();
    } finally {
      database.exec('DETACH damaged');
    }
    return true;
  } catch {
    return false;
  } finally {
    database.pragma('foreign_keys = ON');
  }
}

/** Opens the library. A damaged one holds the undo history, so it is kept under another name and reported. */
export function openOrSetAside(path: string, report: (message: string) => void): Connection {
  try {
    if (!existsSync(markerOf(path))) return new Connection(path);
  } catch (error) {
    if (!isDamage(error)) throw error;
  }
  const aside = path.replace(/\.sqlite$/, `.damaged-${new Date().toISOString().replaceAll(':', '')}.sqlite`);
  for (const suffix of ['-wal', '-shm', '']) if (existsSync(path + suffix)) renameSync(path + suffix, aside + suffix);
  rmSync(markerOf(path), { force: true });
  const connection = new Connection(path);
  const outcome = rescue(connection, aside)
    ? 'Your folders, settings and undo history were rescued from it; the music will be measured again.'
    : 'Nothing could be rescued from it, so earlier changes cannot be undone from here. Keep that file, or restore a backup.';
  report(`The library was damaged, and has been set aside as ${aside}. ${outcome}`);
  return connection;
}
