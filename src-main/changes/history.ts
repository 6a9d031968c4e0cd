import type { BatchFileView, BatchView } from '../../src-shared/commands/changes.ts';
import type { Page } from '../../src-shared/commands/command.ts';
import { Problem } from '../../src-shared/problem.ts';
import type { Selection } from '../../src-shared/selection.ts';
import { batchesOf, pacer } from '../base/pacing.ts';
import { changesIn } from './record.ts';
import type * as Tasks from './tasks.ts';
import { asOnlyWriter } from './writer.ts';
import { JournalQueries } from '../library/store/journal-queries.ts';
import { selectedTrackIds } from '../scan/selection.ts';
import type { ChangeServices } from './services.ts';

interface Range {
  offset: number;
  limit?: number;
}

export function knownBatch(queries: JournalQueries, id: number): BatchView {
  const batch = queries.batch(id);
  if (!batch) throw new Problem('not-found', `There is no batch ${id} in the history.`);
  return batch;
}

export function batchPage({ library }: ChangeServices, { offset, limit }: Range): Page<BatchView> {
  const queries = new JournalQueries(library.sql);
  return { total: queries.batchCount(), rows: queries.batches(offset, limit) };
}

export async function filePage(
  { library }: ChangeServices,
  page: Range & { batch: number },
): Promise<Page<BatchFileView>> {
  const queries = new JournalQueries(library.sql);
  const total = knownBatch(queries, page.batch).files;
  const pace = pacer();
  const rows: BatchFileView[] = [];
  for (const id of queries.changeIds(page.batch, page.offset, page.limit)) {
    const row = queries.change(id);
    if (row) rows.push({ path: row.path, undone: row.undone === 1, changes: changesIn(row.record) });
    await pace();
  }
  return { total, rows };
}

export async function undoableCount(services: ChangeServices, selection: Selection): Promise<number> {
  const queries = new JournalQueries(services.library.sql);
  const pace = pacer();
  let count = 0;
  for (const ids of batchesOf(await selectedTrackIds(services, selection), 1000)) {
    count += queries.undoableCount(ids);
    await pace();
  }
  return count;
}

export function prune(services: ChangeServices, through: number, signal?: AbortSignal): Promise<{ batches: number }> {
  const { library, pool, events } = services;
  return asOnlyWriter(services, signal, async () => {
    // A mistyped number must not cost the whole history.
    knownBatch(new JournalQueries(library.sql), through);
    const batches = await pool.client<typeof Tasks>('changes')('prune', { libraryPath: library.path, through });
    events.emit({ type: 'history' });
    return { batches };
  });
}
