// The tracks of an album must keep their balance, so one worker bakes all of them or none.

import { randomUUID } from 'node:crypto';
import type { TaskContext } from '../../base/supervision.ts';
import { carryOutEach, close, intend, isPlan, tryPlan, tryWrite, type Ending } from '../carry-out.ts';
import { Ledger } from '../ledger.ts';
import { isStopped, NOT_REACHED, report, type OrderGroup, type Report, type SetOrder } from '../orders.ts';
import type { Plan } from '../plan/plan.ts';
import { holdupNote, withoutBake } from './stopped-album.ts';
import { takeBack } from './take-back.ts';

type AlbumGroup = OrderGroup<SetOrder>;

function isUnbake({ orders }: AlbumGroup): boolean {
  return orders[0]!.bake!.isUnbake;
}

function isRefusal(outcome: Plan | Report): outcome is Report {
  return !isPlan(outcome) && (outcome.result === 'skipped' || outcome.result === 'failed');
}

/** Bakes the tracks in turn until one fails, and then takes back those before it. A cancellation lets the album finish. */
async function writeAll(ledger: Ledger, group: AlbumGroup, plans: Plan[], context: TaskContext): Promise<Report[]> {
  const album = { token: randomUUID(), tracks: plans.length };
  for (const { intent } of plans) intent.album = album;
  const intentIds = intend(ledger, plans);

  const endings: Ending[] = [];
  let holdup: Report | undefined;
  for (const [i, order] of group.orders.entries()) {
    const ending = holdup
      ? { report: report(order.path, 'skipped', holdupNote(holdup, isUnbake(group))) }
      : await tryWrite(order, plans[i]!, group, context);
    endings.push(ending);
    if (ending.report.result !== 'written') holdup ??= ending.report;
  }

  const baked = plans.filter((_, i) => endings[i]!.report.result === 'written').map(({ intent }) => intent);
  const changeIds = ledger.sql.transaction(() => {
    plans.forEach((ready, i) => close(ledger, ready, intentIds.get(ready)!, endings[i]!));
    return holdup ? ledger.markForTakingBack(baked) : [];
  });
  if (!holdup) return endings.map((ending) => ending.report);

  const note = holdupNote(holdup, isUnbake(group));
  const leftovers = await takeBack(ledger, changeIds, group, context);
  return group.orders.map(({ path }, i) => {
    if (i >= changeIds.length) return endings[i]!.report;
    const leftover = leftovers.get(changeIds[i]!);
    const outcome = leftover
      ? report(path, 'failed', `${note} ${leftover}`)
      : report(path, 'skipped', `${note} This track was changed already, and has been taken back.`);
    return { ...outcome, needsScan: true };
  });
}

async function bakeAllOrNone(ledger: Ledger, group: AlbumGroup, context: TaskContext): Promise<Report[]> {
  const { orders } = group;
  const outcomes: (Plan | Report)[] = [];
  for (const order of orders) {
    const outcome = tryPlan(ledger, order, group);
    if (isStopped(group)) return orders.map(({ path }) => report(path, 'skipped', NOT_REACHED));
    if (isRefusal(outcome)) {
      const note = holdupNote(outcome, isUnbake(group));
      if (isUnbake(group))
        return orders.map((other) => (other === order ? outcome : report(other.path, 'skipped', note)));
      return carryOutEach(ledger, { ...group, orders: orders.map((other) => withoutBake(other, note)) }, context);
    }
    outcomes.push(outcome);
  }
  // Every order has steps to bake, so each has given a plan or, in a dry run, a report.
  return outcomes.every(isPlan) ? writeAll(ledger, group, outcomes, context) : (outcomes as Report[]);
}

/** Gives a report for each order, in their order. */
export async function bakeAlbum(group: AlbumGroup, context: TaskContext): Promise<Report[]> {
  const reports = await Ledger.with(group.libraryPath, (ledger) => bakeAllOrNone(ledger, group, context));
  return reports.map((outcome, i) => ({ ...outcome, path: group.orders[i]!.path }));
}
