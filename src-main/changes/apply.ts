import type { Selection } from '../../src-shared/selection.ts';
import type { ScanOutcome } from '../scan/scan.ts';
import { scanSelection } from '../scan/selection.ts';
import { albumOrders, plainOrders } from './album-orders.ts';
import { remarkOnIncomplete, remarkOnMates } from './album-remarks.ts';
import type { BakeTarget } from './bake/bake-orders.ts';
import type { ChangeRun } from './change-run.ts';

async function tag(run: ChangeRun, scanned: ScanOutcome): Promise<void> {
  const { albums, refused } = await albumOrders(run, scanned);
  run.note(refused);
  await run.rescan(await run.carryOut(plainOrders(albums)));
  remarkOnIncomplete(run, albums);
  remarkOnMates(run, albums, scanned);
}

export async function apply(run: ChangeRun, selection: Selection, target?: BakeTarget): Promise<void> {
  const { services, job, settings, dryRun } = run;
  const { sql } = services.library;
  const measure = (): Promise<ScanOutcome> => scanSelection(services, job, { selection, settings, joinLibrary: true });
  // Measuring may take hours, so it comes before the lock, and is repeated if another process has written meanwhile.
  const version = sql.outsideVersion();
  let scanned = await measure();
  await run.inBatch(target === 'nothing' ? 'unbake' : target ? 'bake' : 'apply', async () => {
    if (!dryRun && sql.outsideVersion() !== version) scanned = await measure();
    run.noteFailures(scanned.failures);
    run.leftOut = scanned.leftOut;
    // Baking needs the editors on this thread, which a plain apply should not have to load.
    await (target ? (await import('./bake/bake.ts')).bake(run, scanned, target) : tag(run, scanned));
  });
}
