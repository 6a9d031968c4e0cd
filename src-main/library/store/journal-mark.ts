import type { Connection } from './connection.ts';

/** Differs after any process has made, undone or begun a change to a music file. */
export function journalMark(sql: Connection): string {
  return sql.value<string>(
    "SELECT total(files) || ':' || total(undone_files) || ':' || (SELECT count(*) FROM intents) FROM batches",
  )!;
}
