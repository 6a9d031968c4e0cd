import type { TaskContext } from '../../base/supervision.ts';
import { carryOutEach } from '../carry-out.ts';
import type { Ledger } from '../ledger.ts';
import { isFulfilled, type OrderTerms, type UndoOrder } from '../orders.ts';

/**
 * Undoes changes of an album whose bake stopped half way, and gives a sentence for each one that stays.
 * The last track goes first: on a nearly full disk, each copy then has the room that it had when it was baked.
 */
export async function takeBack(
  ledger: Ledger,
  changeIds: number[],
  { libraryPath, settings }: Pick<OrderTerms, 'libraryPath' | 'settings'>,
  context: TaskContext,
): Promise<Map<number, string>> {
  const changes = ledger.queries.standingWith('id', changeIds).sort((a, b) => b.id - a.id);
  const orders = changes.map(({ id, path }): UndoOrder => ({ kind: 'undo', path, change: id }));
  const neverStopped = new Int32Array(1);
  const group = { libraryPath, settings, orders, batch: null, dryRun: false, stop: neverStopped };
  const leftovers = new Map<number, string>();
  for (const [i, outcome] of (await carryOutEach(ledger, group, context)).entries()) {
    if (isFulfilled(outcome)) continue;
    const { id, batch } = changes[i]!;
    // Trying again cannot help a file that is gone, or that another program has changed.
    const isFinal = outcome.result === 'skipped' && !outcome.isDelayed;
    if (isFinal) ledger.journal.dropTakeBack(id);
    const next = isFinal ? `Bake the album again, or undo batch ${batch}.` : 'Evengain tries again at each start.';
    leftovers.set(id, `This track was changed already, and could not be taken back. ${outcome.reason} ${next}`);
  }
  return leftovers;
}
