// What the disk shows of files that were changed. All of this runs in a worker.

import { readdirSync, statSync, type BigIntStats, type Stats } from 'node:fs';
import { dirname } from 'node:path';
import { withFile } from '../../base/file-source.ts';
import type { JournalQueries } from '../../library/store/journal-queries.ts';
import { editorFor } from '../../tags/registry.ts';
import { Ledger } from '../ledger.ts';
import { withSubject } from '../plan/subject.ts';
import { unpack, type Change } from '../record.ts';
import { Speller } from '../spelling.ts';
import { hasGainOf, isExactlyAfter } from '../versions.ts';
import { orNull } from '../write/disk.ts';
import type { Likeness, Sighting, Vacancy } from './whereabouts.ts';

interface Query {
  libraryPath: string;
  changes: number[];
}

function recorded(queries: JournalQueries, id: number): { path: string; change: Change; timeMs: number } {
  const { path, record, batch } = queries.change(id)!;
  return { path, change: unpack<Change>(record), timeMs: Date.parse(queries.batch(batch)!.time) };
}

/** What is at each path now. Null where there is no readable file. */
export function sight({ libraryPath, paths }: { libraryPath: string; paths: string[] }): Promise<(Sighting | null)[]> {
  const speller = new Speller();
  return Ledger.with(libraryPath, ({ queries }) =>
    paths.map((given) => {
      const path = speller.spell(given);
      if (path === null) return null;
      return orNull(() =>
        withSubject(given, queries, ({ audio, exact }) => ({ path, audio: audio(), inode: exact.inode })),
      );
    }),
  );
}

/** Windows and macOS let a copy take a creation time along, and a file system that keeps none gives 0 or the mtime. */
function wasCreatedBefore({ birthtimeMs, mtimeMs }: Stats, { origin }: Change, timeMs: number): boolean {
  const isTrue = process.platform === 'linux' && birthtimeMs > 0 && birthtimeMs !== mtimeMs;
  return isTrue && origin !== undefined && birthtimeMs !== origin.createdMs && birthtimeMs < timeMs;
}

/** How closely a file matches what each of these changes left behind. */
export function compare({ libraryPath, path, changes }: Query & { path: string }): Promise<Likeness[]> {
  return Ledger.with(libraryPath, ({ queries }) =>
    changes.map((id) => {
      const judge = (): Likeness =>
        withFile(path, (file) => {
          const { change, timeMs } = recorded(queries, id);
          const isOlder = wasCreatedBefore(statSync(path), change, timeMs);
          if (isExactlyAfter(file, change)) return { fit: 'exact', isOlder };
          const hasGain = hasGainOf(editorFor(change.format).read(file), change, 'fieldsAfter');
          return { fit: hasGain ? 'gain' : 'none', isOlder };
        });
      return orNull(judge) ?? { fit: 'none', isOlder: false };
    }),
  );
}

/** The path itself, or the nearest folder above it that exists. Null where even the drive's root is missing. */
function nearestTo(path: string): { path: string; stats: BigIntStats } | null {
  const stats = orNull(() => statSync(path, { bigint: true }));
  if (stats) return { path, stats };
  return dirname(path) === path ? null : nearestTo(dirname(path));
}

/** What is left where each of these changes was made. Null where something has the file's name. */
export function vacancies({ libraryPath, changes }: Query): Promise<(Vacancy | null)[]> {
  return Ledger.with(libraryPath, ({ queries }) =>
    changes.map((id) => {
      const { path, change, timeMs } = recorded(queries, id);
      const nearest = nearestTo(path);
      if (!nearest) return { hasFolder: false, drive: 'other', timeMs };
      if (nearest.path === path) return null;
      const hasFolder = nearest.path === dirname(path);
      if (!change.origin) return { hasFolder, drive: 'unknown', timeMs };
      if (String(nearest.stats.dev) === change.origin.device) return { hasFolder, drive: 'same', timeMs };
      // A drive may get another number when it is mounted again, so a folder that still holds files outweighs that.
      const isInUse = hasFolder && (orNull(() => readdirSync(nearest.path).length) ?? 0) > 0;
      return { hasFolder, drive: isInUse ? 'same' : 'other', timeMs };
    }),
  );
}
