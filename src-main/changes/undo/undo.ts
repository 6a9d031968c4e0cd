import { dirname } from 'node:path';
import type { Selection } from '../../../src-shared/selection.ts';
import { batchesOf, pacer } from '../../base/pacing.ts';
import { delayed, isFulfilled, report, type Report, type UndoOrder } from '../orders.ts';
import type { Trail } from './whereabouts.ts';
import type { StandingChange } from '../../library/store/journal-queries.ts';
import { selectedPaths } from '../../scan/selection.ts';
import type { ChangeRun } from '../change-run.ts';
import { knownBatch } from '../history.ts';
import { Tracker } from './tracker.ts';

const ROWS_AT_ONCE = 1000;
const AMBIGUOUS = 'The file has moved, and several copies of it were found. Undo the one that you mean by its name.';
const DISPLACED = 'Another file, such as a new rip, has taken the place of the one that was changed.';
const NOT_FOUND = 'The file is no longer there.';
const AWAITED = "The file's folder is out of reach. If it is on a drive, connect that and undo again.";

/** A change that is to be undone, and the trail of its file. */
interface Target {
  trail: Trail;
  change: StandingChange;
  /** For a change that had to wait for a newer one: the waiting changes of its file so far, ending with this one. */
  followers?: StandingChange[];
}

function pathOf({ found, newest }: Trail): string {
  return found ?? newest.path;
}

async function standingIn({ queries }: ChangeRun, batch: number): Promise<StandingChange[]> {
  const pace = pacer();
  const changes: StandingChange[] = [];
  for (const ids of batchesOf(queries.changeIds(batch), ROWS_AT_ONCE)) {
    changes.push(...queries.standingWith('id', ids));
    await pace();
  }
  return changes;
}

async function recordedUnder({ queries }: ChangeRun, named: string[]): Promise<string[]> {
  const pace = pacer();
  const paths = [...named];
  for (const folder of named) {
    for (let page: string[] = []; (page = queries.standingPathsBelow(folder, page.at(-1), ROWS_AT_ONCE)).length > 0;) {
      paths.push(...page);
      await pace();
    }
    await pace();
  }
  return paths;
}

function targetsIn(trails: Trail[], batch: number): Target[] {
  return trails.flatMap((trail) =>
    trail.changes.filter((change) => change.batch === batch).map((change) => ({ trail, change })),
  );
}

function batchNames(changes: StandingChange[]): string {
  const numbers = changes.map(({ batch }) => batch);
  const last = numbers.pop();
  return numbers.length > 0 ? `Batches ${numbers.join(', ')} and ${last}` : `Batch ${last}`;
}

/** The older changes that are to be undone once this one is, in that order. */
function waitingFor({ trail, change }: Target): StandingChange[] {
  const next = trail.changes.find(({ waitsFor }) => waitsFor === change.id);
  return next ? [next, ...waitingFor({ trail, change: next })] : [];
}

/** Why a file that was not found is not even looked for at its old path, or null. */
function whyLost({ found, isAmbiguous, isDisplaced, copies = [] }: Trail): string | null {
  if (isAmbiguous) return AMBIGUOUS;
  if (isDisplaced) return DISPLACED;
  if (found !== null || copies.length === 0) return null;
  return `${NOT_FOUND} ${copies[0]} is a copy of it, and was left alone. To undo the copy, name it.`;
}

/** The report for a target that gets no order, or null. */
function holdBack(run: ChangeRun, { trail, change }: Target): Report | null {
  const path = pathOf(trail);
  const newer = trail.changes.slice(trail.changes.indexOf(change) + 1);
  if (newer[0]) {
    if (!run.dryRun) run.journal.markWaiting(change.id, newer[0].id);
    const [have, them] = newer.length > 1 ? ['have', 'those'] : ['has', 'that batch'];
    const reason = `${batchNames(newer)} ${have} changed the file since. Undoing ${them} takes this change back too.`;
    return report(path, 'skipped', trail.found === null && !trail.isAmbiguous ? `${NOT_FOUND} ${reason}` : reason);
  }
  if (trail.isAwaited) return delayed(path, AWAITED);
  const reason = whyLost(trail);
  if (reason === null) return null;
  if (!run.dryRun) run.journal.markSkipped(change.id);
  return report(path, 'skipped', reason);
}

/** Tells the user of the older changes that were waiting for this one, and gives the next of them to undo. */
function afterUndo(run: ChangeRun, target: Target, outcome: Report): Target[] {
  const { trail, change, followers } = target;
  const waiting = waitingFor(target);
  const tell = (changes: StandingChange[], news: string): void =>
    run.note([{ ...outcome, reason: `${batchNames(changes)} had to wait for this, and ${news}.` }]);
  if (outcome.result === 'planned' && waiting[0]) tell(waiting, 'would be undone too, beyond the changes listed');
  if (outcome.result === 'written') {
    run.batch = Math.max(run.batch ?? 0, change.batch);
    if (followers) tell(followers, followers.length > 1 ? 'are undone too' : 'is undone too');
  }
  if (!waiting[0] || run.dryRun || !isFulfilled(outcome)) return [];
  return [{ trail, change: waiting[0], followers: [...(followers ?? []), waiting[0]] }];
}

/** Undoes the targets, and then each older change of the same files that was waiting for them. */
async function revert(run: ChangeRun, tracker: Tracker, targets: Target[]): Promise<Report[]> {
  const pace = pacer();
  const held: Report[] = [];
  const reports = [held];
  let round: Target[] = [];
  if (!run.dryRun) await tracker.noteMoves(targets.map(({ trail }) => trail));
  for (const target of targets) {
    const refusal = holdBack(run, target);
    if (refusal) held.push(refusal);
    else round.push(target);
    await pace();
  }
  run.note(held);
  while (round.length > 0) {
    const orders = round.map(({ trail, change }): UndoOrder => ({
      kind: 'undo',
      path: pathOf(trail),
      change: change.id,
    }));
    const outcomes = await run.carryOut(orders);
    reports.push(outcomes);
    round = round.flatMap((target, i) => afterUndo(run, target, outcomes[i]!));
  }
  await run.rescan(reports.flat());
  return reports.flat();
}

async function undoBatch(
  run: ChangeRun,
  tracker: Tracker,
  batch: number,
  changes: StandingChange[],
): Promise<Report[]> {
  return revert(run, tracker, targetsIn(await tracker.locate(changes.map(({ path }) => path)), batch));
}

function adviseOnOlder(run: ChangeRun, waiting: Report[], batch: number, older: number): void {
  const advice = `To undo an older batch all the same, choose it in the history: evengain undo --batch ${older}`;
  run.note(waiting.map((outcome) => ({ ...outcome, reason: `${outcome.reason} ${advice}` })));
  run.notes.push(`Batch ${batch} is not wholly undone yet. ${advice}`);
}

/**
 * A batch is passed over once the user has been told that its remaining files are skipped, and they still are. One that
 * only waits, as for a drive, is never passed over: there is no redo for an older batch that was undone by mistake.
 */
async function undoNewest(run: ChangeRun): Promise<void> {
  const tracker = new Tracker(run, []);
  const batches = run.queries.standingBatches();
  for (const [i, batch] of batches.entries()) {
    const changes = await standingIn(run, batch);
    const reports = await undoBatch(run, tracker, batch, changes);
    const waiting = reports.filter(({ isDelayed }) => isDelayed);
    if (waiting.length > 0 && batches[i + 1]) adviseOnOlder(run, waiting, batch, batches[i + 1]!);
    const isStuck = changes.every(({ skipped }) => skipped) && reports.every(({ result }) => result === 'skipped');
    if (!isStuck || waiting.length > 0 || run.job.signal.aborted) return;
  }
}

/** Those of `names` that are the path or a folder above it. It walks up the path, since there may be very many names. */
function namesFor(path: string, names: Set<string>): string[] {
  const above = names.size === 0 || dirname(path) === path ? [] : namesFor(dirname(path), names);
  return names.has(path) ? [path, ...above] : above;
}

async function undoSelection(run: ChangeRun, selection: Selection, batch: number | undefined): Promise<void> {
  const named = await selectedPaths(run.services, selection);
  const { files, failures } = await run.walk(named);
  const tracker = new Tracker(run, files);
  const recorded = new Set(await recordedUnder(run, named));
  const located = await tracker.locate(recorded);
  const present = new Set(files.map((path) => tracker.spellingOf(path)));
  // A named path that no longer exists stands for the files that were there, wherever they are now.
  const gone = new Set(failures.filter(({ missing }) => missing).map(({ path }) => path));
  // A file that was hidden from scans after it was changed still counts, unless this very run excludes something.
  const excludesMore = String(run.settings.exclude) !== String(run.services.library.settings.get().exclude);
  const isMeant = ({ found, newest: { path } }: Trail): boolean => {
    if (found !== null && present.has(found)) return true;
    if (!recorded.has(path)) return false;
    return found === null || (found === tracker.spellingOf(path) && !excludesMore) || namesFor(path, gone).length > 0;
  };
  const trails = located.filter(isMeant);
  const newest = trails.flatMap((trail) => (trail.isDisplaced ? [] : { trail, change: trail.newest }));
  await revert(run, tracker, batch ? targetsIn(trails, batch) : newest);

  const explained = new Set(trails.flatMap(({ newest }) => namesFor(newest.path, gone)));
  run.noteFailures(failures.filter(({ path }) => !explained.has(path)));
  if (!batch) run.note([...present].map((path) => report(path, 'unchanged', 'There is no change to undo.')));
}

export function undo(run: ChangeRun, { batch, selection }: { batch?: number; selection?: Selection }): Promise<void> {
  return run.exclusively(async () => {
    if (batch) knownBatch(run.queries, batch);
    if (selection) await undoSelection(run, selection, batch);
    else if (batch) await undoBatch(run, new Tracker(run, []), batch, await standingIn(run, batch));
    else await undoNewest(run);
  });
}
