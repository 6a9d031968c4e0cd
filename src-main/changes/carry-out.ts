import { statSync } from 'node:fs';
import { Problem } from '../../src-shared/problem.ts';
import { describeError, errorCode } from '../base/errors.ts';
import { stampOf } from '../base/stamp.ts';
import type { TaskContext } from '../base/supervision.ts';
import { isDamage } from '../library/store/damage.ts';
import { Ledger } from './ledger.ts';
import { NOT_REACHED, report, type Order, type OrderGroup, type Report } from './orders.ts';
import { plan, type Plan } from './plan/plan.ts';
import { callWitness } from './readers/witness.ts';
import { pack } from './record.ts';
import { inodeAt, orNull, Unsettled } from './write/disk.ts';
import { writeInPlace } from './write/in-place.ts';
import { settle } from './write/settle.ts';
import { writeThroughCopy } from './write/through-copy.ts';

interface Ending {
  report: Report;
  /** The file as the write left it. Absent if it did not count, or if the file is gone already. */
  left?: { inode: string; stamp: string } | null;
  /** The intent must stay in the journal. */
  isOpen?: boolean;
}

const MISSING =
  'The file is no longer there. If it is on a drive, connect that; if it was moved, undo it by its new name.';
const OPEN = 'Evengain will make the file whole as soon as it can, at the latest when it is next started.';

function failure({ kind, path }: Order, error: unknown): Report {
  if (isDamage(error)) throw error;
  if (kind !== 'undo') return report(path, 'failed', describeError(error));
  if (['ENOENT', 'ENOTDIR'].includes(errorCode(error) ?? '')) return report(path, 'skipped', MISSING);
  return report(
    path,
    error instanceof Problem && error.kind === 'refused' ? 'skipped' : 'failed',
    describeError(error),
  );
}

function isStopped({ stop }: OrderGroup): boolean {
  return Atomics.load(stop, 0) === 1;
}

function planned(order: Order, group: OrderGroup, ledger: Ledger): Plan | Report {
  if (isStopped(group)) return report(order.path, 'skipped', NOT_REACHED);
  if (!group.dryRun && ledger.journal.hasIntentFor(order.path)) {
    return report(order.path, 'skipped', `An earlier write to this file was interrupted. ${OPEN}`);
  }
  try {
    return plan(order, group, ledger.queries);
  } catch (error) {
    return failure(order, error);
  }
}

function written({ intent: { path }, note, stored }: Plan): Ending {
  const left = orNull(() => ({ inode: inodeAt(path), stamp: stampOf(statSync(path)) }));
  return { report: { ...report(path, 'written', note), needsScan: stored === null }, left };
}

async function write(order: Order, ready: Plan, group: OrderGroup, context: TaskContext): Promise<Ending> {
  const { intent } = ready;
  if (isStopped(group)) return { report: report(order.path, 'skipped', NOT_REACHED) };
  try {
    const witness = ready.isExact ? async () => {} : await callWitness(intent, group.settings.ffmpeg, context);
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

function close(ledger: Ledger, { intent, stored }: Plan, intentId: number, { report, left, isOpen }: Ending): void {
  if (!isOpen) ledger.journal.dropIntent(intentId);
  if (report.result !== 'written') return;
  ledger.enter(intent, left?.inode ?? intent.inode);
  if (left && stored && !report.needsScan) ledger.tracks.noteRetagged(intent.path, left.stamp, stored);
}

function noteUnwrittenUndo({ journal }: Ledger, change: number, { result, reason }: Report): void {
  if (result === 'unchanged') journal.markUndone(change);
  else if (result === 'skipped' && reason !== NOT_REACHED) journal.markSkipped(change);
}

/** Plans every order, journals the plans in one commit, writes the files, and enters the outcomes in another. */
export function carryOut(group: OrderGroup, context: TaskContext): Promise<Report[]> {
  return Ledger.with(group.libraryPath, async (ledger) => {
    const { sql, journal } = ledger;
    const steps = group.orders.map((order) => ({ order, outcome: planned(order, group, ledger) }));
    const plans = steps.flatMap(({ outcome }) => ('intent' in outcome ? [outcome] : []));
    const records = plans.map(({ intent }) => pack(intent));
    const intend = (): number[] => plans.map(({ intent }, i) => journal.intend(intent.batch, intent.path, records[i]!));
    const intentIds = plans.length > 0 ? sql.transaction(intend) : [];

    const endings: Ending[] = [];
    for (const { order, outcome } of steps) {
      endings.push('intent' in outcome ? await write(order, outcome, group, context) : { report: outcome });
    }

    if (plans.length > 0 || (!group.dryRun && group.orders[0]?.kind === 'undo')) {
      sql.transaction(() =>
        steps.forEach(({ order, outcome }, i) => {
          if ('intent' in outcome) close(ledger, outcome, intentIds[plans.indexOf(outcome)]!, endings[i]!);
          if (order.kind === 'undo') noteUnwrittenUndo(ledger, order.change, endings[i]!.report);
        }),
      );
    }
    return endings.map((ending, i) => ({ ...ending.report, path: group.orders[i]!.path }));
  });
}
