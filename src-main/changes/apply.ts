import { Problem } from '../../src-shared/problem.ts';
import type { Selection } from '../../src-shared/selection.ts';
import type { TrackSet } from '../library/levelled-tracks.ts';
import { journalMark } from '../library/store/journal-mark.ts';
import { scan, type ScanOutcome, type ScanRequest } from '../scan/scan.ts';
import { selectedPaths } from '../scan/selection.ts';
import { albumOrders, plainOrders } from './album-orders.ts';
import { remarkOnIncomplete, remarkOnMates } from './album-remarks.ts';
import type { BakeTarget } from './bake/bake-orders.ts';
import type { ChangeRun } from './change-run.ts';
import { NOT_REACHED, report } from './orders.ts';

async function tag(run: ChangeRun, tracks: TrackSet): Promise<void> {
  const { albums, refused } = await albumOrders(run, tracks);
  run.note(refused);
  await run.rescan(await run.carryOut(plainOrders(albums)));
  remarkOnIncomplete(run, albums);
  remarkOnMates(run, albums, tracks);
}

/**
 * Writes each album as soon as it is measured, while the system still has its files in memory, and the rest at the end.
 * Measuring may take hours, so the lock is held only for the writing.
 */
export async function apply(run: ChangeRun, selection: Selection, target?: BakeTarget): Promise<void> {
  const { services, job, settings, dryRun } = run;
  const { sql, tracks } = services.library;
  const kind = target === 'nothing' ? 'unbake' : target ? 'bake' : 'apply';
  const named = await selectedPaths(services, selection, true);
  const measure = (request: Pick<ScanRequest, 'onWhole' | 'urgency'>): Promise<ScanOutcome> =>
    scan(services, job, { ...request, named, settings });
  // Baking needs the editors on this thread, which a plain apply should not have to load.
  const write = async (some: TrackSet): Promise<void> =>
    target ? (await import('./bake/bake.ts')).bake(run, some, target) : tag(run, some);

  const doneIds = new Set<number>();
  let namedIds: ReadonlySet<number> = doneIds;
  let mark = journalMark(sql);
  let haveOthersWritten = false;

  function onWhole(album: TrackSet, all: ReadonlySet<number>): Promise<void> {
    namedIds = all;
    return run.inBatch(kind, async () => {
      haveOthersWritten ||= journalMark(sql) !== mark;
      await run.unseen(() => write(album));
      for (const id of album.trackIds) doneIds.add(id);
      mark = journalMark(sql);
    });
  }

  try {
    let scanned = await measure(dryRun ? {} : { onWhole });
    await run.inBatch(kind, async () => {
      if (!dryRun && (haveOthersWritten || journalMark(sql) !== mark)) scanned = await measure({ urgency: 'wanted' });
      run.noteFailures(scanned.failures);
      run.leftOut = scanned.leftOut;
      const trackIds = scanned.trackIds.difference(doneIds);
      await write(doneIds.size > 0 ? { trackIds, without: scanned.without } : scanned);
    });
  } catch (error) {
    // What has been written is a result, however the rest has ended.
    if (doneIds.size === 0 || !(error instanceof Problem && error.kind === 'cancelled')) throw error;
    const unreached = tracks.pathsOf([...namedIds].filter((id) => !doneIds.has(id)));
    run.note(unreached.map((path) => report(path, 'skipped', NOT_REACHED)));
  }
}
