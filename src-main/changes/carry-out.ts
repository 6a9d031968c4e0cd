import { Problem } from '../../src-shared/problem.ts';
import { OPEN_FOR_WRITING } from '../arrival/unfinished.ts';
import { forgetWriters } from '../arrival/writers.ts';
import { describeError, errorCode } from '../base/errors.ts';
import { setsTimesAtOnce } from '../base/stamp.ts';
import type { TaskContext } from '../base/supervision.ts';
import { isDamage } from '../library/store/damage.ts';
import { Ledger } from './ledger.ts';
import { delayed, isStopped, NOT_REACHED, report } from './orders.ts';
import type { Order, OrderGroup, OrderTerms, Report } from './orders.ts';
import { plan, type Plan } from './plan/plan.ts';
import { callWitness } from './readers/witness.ts';
import { pack } from './record.ts';
import { unfinishedReport } from './unfinished.ts';
import { leftAt, OpenElsewhere, Unsettled, type Left, type Written } from './write/disk.ts';
import { writeInPlace } from './write/in-place.ts';
import { settle } from './write/settle.ts';
import { writeThroughCopy } from './write/through-copy.ts';

/** How an attempt to write one file ended. */
export interface Ending {
  report: Report;
  /** The file as the write left it. Absent if the write did not count, or if the file is gone already. */
  left?: Left | null;
  /** That of the new version. Absent if the write had to be settled. */
  digest?: string;
  /** The write is not settled, so its intent must stay in the journal. */
  isOpen?: boolean;
}

/** The most that the plans of a group keep of their files until these are written. */
const MAX_CACHED_BYTES = 48 * 1024 * 1024;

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

/** The terms of this thread's last order. */
let lastTerms: OrderTerms | undefined;

/** No sweep for writers from before the command may serve it. Without a batch, each group counts as a command. */
function noteTerms(terms: OrderTerms): void {
  const isSameBatch = terms.batch !== null && terms.batch === lastTerms?.batch;
  if (terms !== lastTerms && !(isSameBatch && terms.libraryPath === lastTerms?.libraryPath)) forgetWriters();
  lastTerms = terms;
}

export function tryPlan(ledger: Ledger, order: Order, terms: OrderTerms): Plan | Report {
  noteTerms(terms);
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

function written({ intent: { path }, note, stored }: Plan, write?: Written): Ending {
  const left = write?.left && setsTimesAtOnce(path, write.left.stats) ? write.left : leftAt(path);
  return { report: { ...report(path, 'written', note), needsScan: stored === null }, left, digest: write?.digest };
}

export async function tryWrite(order: Order, ready: Plan, terms: OrderTerms, context: TaskContext): Promise<Ending> {
  const { intent } = ready;
  try {
    const witness = ready.isExact ? async () => {} : await callWitness(ready, terms.settings.ffmpeg, context);
    return written(ready, await (intent.token === null ? writeInPlace : writeThroughCopy)(ready, witness));
  } catch (error) {
    if (!(error instanceof Unsettled)) return { report: failure(order, error) };
    try {
      return settle(intent) ? written({ ...ready, stored: null }) : { report: failure(order, error) };
    } catch {
      return { report: report(order.path, 'failed', `${error.message} ${OPEN}`), isOpen: true };
    }
  } finally {
    ready.cache.clear();
  }
}

/** Enters the ending of a write in the journal and the index. */
export function close(ledger: Ledger, ready: Plan, intentId: number, { report, left, digest, isOpen }: Ending): void {
  const { intent, stored } = ready;
  if (!isOpen) ledger.journal.dropIntent(intentId);
  // The cause may be bytes that have decayed under the same stamp, and then no write could be proven by the sketch.
  if (report.result === 'failed') ledger.tracks.forgetSketch(intent.path);
  if (report.result !== 'written') return;
  const sketch = digest === undefined ? undefined : { digest, ...ready.sketch };
  const retagged = left && stored && !report.needsScan ? { stamp: left.stamp, stored, sketch } : null;
  ledger.enter({ ...intent, change: { ...intent.change, digestAfter: digest } }, left ?? null, retagged);
}

function noteUnwrittenUndo({ journal }: Ledger, change: number, { result, reason, isDelayed }: Report): void {
  if (result === 'unchanged') journal.markUndone(change);
  else if (result === 'skipped' && reason !== NOT_REACHED && !isDelayed) journal.markSkipped(change);
}

/** Plans every order, journals the plans in one commit, writes the files, and enters the endings in another. */
export async function carryOutEach(ledger: Ledger, group: OrderGroup, context: TaskContext): Promise<Report[]> {
  const notReached = ({ path }: Order): Report => report(path, 'skipped', NOT_REACHED);
  let cachedBytes = 0;
  const steps = group.orders.map((order) => {
    const outcome = isStopped(group) ? notReached(order) : tryPlan(ledger, order, group);
    if (isPlan(outcome) && (cachedBytes += outcome.cache.heldBytes) > MAX_CACHED_BYTES) outcome.cache.clear();
    return { order, outcome };
  });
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
