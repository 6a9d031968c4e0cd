import { statSync, type Stats } from 'node:fs';
import { Problem } from '../../src-shared/problem.ts';
import { OPEN_FOR_WRITING } from '../arrival/unfinished.ts';
import { describeError, errorCode } from '../base/errors.ts';
import { stampToKeep } from '../base/stamp.ts';
import type { TaskContext } from '../base/supervision.ts';
import { isDamage } from '../library/store/damage.ts';
import { Ledger } from './ledger.ts';
import { delayed, isStopped, NOT_REACHED, report } from './orders.ts';
import type { Order, OrderGroup, OrderTerms, Report } from './orders.ts';
import { plan, type Plan } from './plan/plan.ts';
import { callWitness } from './readers/witness.ts';
import { pack } from './record.ts';
import { unfinishedReport } from './unfinished.ts';
import { inodeAt, OpenElsewhere, orNull, Unsettled } from './write/disk.ts';
import { writeInPlace } from './write/in-place.ts';
import { settle } from './write/settle.ts';
import { writeThroughCopy } from './write/through-copy.ts';

/** How an attempt to write one file ended. */
export interface Ending {
  report: Report;
  /** The file as the write left it. Absent if the write did not count, or if the file is gone already. */
  left?: { inode: string; stats: Stats; stamp: string } | null;
  /** The write is not settled, so its intent must stay in the journal. */
  isOpen?: boolean;
}

const MISSING =
  'The file is no longer there. If it is on a drive, connect that; if it was moved, undo it by its new name.';
const UNDO_MUST_WAIT = 'Another program has the file open for writing. Undo again when that program has closed it.';
const OPEN = 'Evengain will make the file whole as soon as it can, at the latest when it is next started.';

function failure({ kind, path }: Order, error: unknown): Report {
  if (isDamage(error)) throw error;
  if (error instanceof OpenElsewhere)
    return kind === 'undo' ? delayed(path, UNDO_MUST_WAIT) : unfinishedReport(path, OPEN_FOR_WRITING);
  if (kind !== 'undo') return report(path, 'failed', describeError(error));
  if (['ENOENT', 'ENOTDIR'].includes(errorCode(error) ?? '')) return report(path, 'skipped', MISSING);
  return report(
    path,
    error instanceof Problem && error.kind === 'refused' ? 'skipped' : 'failed',
    describeError(error),
  );
}

export function isPlan(outcome: Plan | Report): outcome is Plan {
  return 'intent' in outcome;
}

export function tryPlan(ledger: Ledger, order: Order, terms: OrderTerms): Plan | Report {
  if (!terms.dryRun && ledger.journal.hasIntentFor(order.path)) {
    return delayed(order.path, `An earlier write to this file was interrupted. ${OPEN}`);
  }
  try {
    return plan(order, terms, ledger.queries);
  } catch (error) {
    return failure(order, error);
  }
}

/** Commits the plans to the journal together, and gives the id of each one's intent. */
export function intend({ sql, journal }: Ledger, plans: Plan[]): Map<Plan, number> {
  if (plans.length === 0) return new Map();
  const records = plans.map(({ intent }) => pack(intent));
  return sql.transaction(
    () => new Map(plans.map((ready, i) => [ready, journal.intend(ready.intent.batch, ready.intent.path, records[i]!)])),
  );
}

function written({ intent: { path }, note, stored }: Plan): Ending {
  const left = orNull(() => {
    const stats = statSync(path);
    return { inode: inodeAt(path), stats, stamp: stampToKeep(stats) };
  });
  return { report: { ...report(path, 'written', note), needsScan: stored === null }, left };
}

export async function tryWrite(order: Order, ready: Plan, terms: OrderTerms, context: TaskContext): Promise<Ending> {
  const { intent } = ready;
  try {
    const witness = ready.isExact ? async () => {} : await callWitness(intent, terms.settings.ffmpeg, context);
    await (intent.token === null ? writeInPlace : writeThroughCopy)(ready, witness);
    return written(ready);
  } catch (error) {
    if (!(error instanceof Unsettled)) return { report: failure(order, error) };
    try {
      return settle(intent) ? written({ ...ready, stored: null }) : { report: failure(order, error) };
    } catch {
      return { report: report(order.path, 'failed', `${error.message} ${OPEN}`), isOpen: true };
    }
  }
}

/** Enters the ending of a write in the journal and the index. */
export function close(ledger: Ledger, ready: Plan, intentId: number, { report, left, isOpen }: Ending): void {
  const { intent, stored } = ready;
  if (!isOpen) ledger.journal.dropIntent(intentId);
  if (report.result !== 'written') return;
  ledger.enter(intent, left ?? null, left && stored && !report.needsScan ? { stamp: left.stamp, stored } : null);
}

function noteUnwrittenUndo({ journal }: Ledger, change: number, { result, reason, isDelayed }: Report): void {
  if (result === 'unchanged') journal.markUndone(change);
  else if (result === 'skipped' && reason !== NOT_REACHED && !isDelayed) journal.markSkipped(change);
}

/** Plans every order, journals the plans in one commit, writes the files, and enters the endings in another. */
export async function carryOutEach(ledger: Ledger, group: OrderGroup, context: TaskContext): Promise<Report[]> {
  const notReached = ({ path }: Order): Report => report(path, 'skipped', NOT_REACHED);
  const steps = group.orders.map((order) => ({
    order,
    outcome: isStopped(group) ? notReached(order) : tryPlan(ledger, order, group),
  }));
  const intentIds = intend(ledger, steps.map(({ outcome }) => outcome).filter(isPlan));

  const endings: Ending[] = [];
  for (const { order, outcome } of steps) {
    if (!isPlan(outcome)) endings.push({ report: outcome });
    else
      endings.push(isStopped(group) ? { report: notReached(order) } : await tryWrite(order, outcome, group, context));
  }

  if (intentIds.size > 0 || (!group.dryRun && group.orders[0]?.kind === 'undo')) {
    ledger.sql.transaction(() =>
      steps.forEach(({ order, outcome }, i) => {
        if (isPlan(outcome)) close(ledger, outcome, intentIds.get(outcome)!, endings[i]!);
        if (order.kind === 'undo') noteUnwrittenUndo(ledger, order.change, endings[i]!.report);
      }),
    );
  }
  return endings.map((ending, i) => ({ ...ending.report, path: group.orders[i]!.path }));
}

export function carryOut(group: OrderGroup, context: TaskContext): Promise<Report[]> {
  return Ledger.with(group.libraryPath, (ledger) => carryOutEach(ledger, group, context));
}
