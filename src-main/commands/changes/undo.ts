import type { Selection } from '../../../src-shared/selection.ts';
import { batchesOf, pacer } from '../../base/pacing.ts';
import { isWithin } from '../../base/paths.ts';
import { report, type Report, type UndoOrder } from '../../changes/orders.ts';
import type { Trail } from '../../changes/whereabouts.ts';
import type { StandingChange } from '../../library/store/journal-queries.ts';
import { selectedPaths } from '../selection.ts';
import type { Action } from './action.ts';
import { knownBatch } from './history.ts';
import { Tracker } from './tracker.ts';

const ROWS_AT_ONCE = 1000;
const AMBIGUOUS = 'The file has moved, and several copies of it were found. Undo the one that you mean by its name.';
const DISPLACED = 'Another file, such as a new rip, has taken the place of the one that was changed.';

/** A change that is to be undone, and the trail of its file. */
interface Target {
  trail: Trail;
  change: StandingChange;
}

function pathOf({ found, newest }: Trail): string {
  return found ?? newest.path;
}

async function standingIn({ queries }: Action, batch: number): Promise<StandingChange[]> {
  const pace = pacer();
  const changes: StandingChange[] = [];
  for (const ids of batchesOf(queries.changeIds(batch), ROWS_AT_ONCE)) {
    changes.push(...queries.standingWith('id', ids));
    await pace();
  }
  return changes;
}

async function recordedUnder({ queries }: Action, named: string[]): Promise<string[]> {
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

/** Says why a target gets no order, or gives null. */
function holdBack(action: Action, { trail, change }: Target): string | null {
  const newer = trail.changes[trail.changes.indexOf(change) + 1];
  if (newer) {
    if (!action.dryRun) action.journal.markWaiting(change.id, newer.id);
    return `Batch ${newer.batch} has changed the file since. Undoing that batch takes this change back too.`;
  }
  if (!trail.isAmbiguous && !trail.isDisplaced) return null;
  if (!action.dryRun) action.journal.markSkipped(change.id);
  return trail.isAmbiguous ? AMBIGUOUS : DISPLACED;
}

/** Undoes the targets, and then each older change of the same files that was waiting for them. */
async function revert(action: Action, tracker: Tracker, targets: Target[]): Promise<Report[]> {
  const pace = pacer();
  const held: Report[] = [];
  const reports = [held];
  let round: Target[] = [];
  if (!action.dryRun) await tracker.noteMoves(targets.map(({ trail }) => trail));
  for (const target of targets) {
    const reason = holdBack(action, target);
    if (reason === null) round.push(target);
    else held.push(report(pathOf(target.trail), 'skipped', reason));
    await pace();
  }
  action.note(held);
  while (round.length > 0) {
    const orders = round.map(({ trail, change }): UndoOrder => ({
      kind: 'undo',
      path: pathOf(trail),
      change: change.id,
    }));
    const outcomes = await action.carryOut(orders);
    reports.push(outcomes);
    round = round.flatMap(({ trail, change }, i) => {
      const { result } = outcomes[i]!;
      if (result === 'written') action.batch = Math.max(action.batch ?? 0, change.batch);
      if (result === 'written' && trail.changes.some(({ id }) => id === change.waitsFor)) {
        action.note([report(pathOf(trail), result, `Batch ${change.batch} was waiting for this, and is undone too.`)]);
      }
      const waiting = trail.changes.find(({ waitsFor }) => waitsFor === change.id);
      return waiting && !action.dryRun && ['written', 'unchanged'].includes(result) ? [{ trail, change: waiting }] : [];
    });
  }
  await action.rescan(reports.flat());
  return reports.flat();
}

async function undoBatch(
  action: Action,
  tracker: Tracker,
  batch: number,
  changes: StandingChange[],
): Promise<Report[]> {
  return revert(action, tracker, targetsIn(await tracker.locate(changes.map(({ path }) => path)), batch));
}

/** A batch is passed over once the user has been told that its remaining files are skipped, and they still are. */
async function undoNewest(action: Action): Promise<void> {
  const tracker = new Tracker(action, []);
  for (const batch of action.queries.standingBatches()) {
    const changes = await standingIn(action, batch);
    const reports = await undoBatch(action, tracker, batch, changes);
    const isStuck = changes.every(({ skipped }) => skipped) && reports.every(({ result }) => result === 'skipped');
    if (!isStuck || action.job.signal.aborted) return;
  }
}

async function undoSelection(action: Action, selection: Selection, batch: number | undefined): Promise<void> {
  const named = await selectedPaths(action.services, selection);
  const { files, failures } = await action.walk(named);
  const tracker = new Tracker(action, files);
  const recorded = new Set(await recordedUnder(action, named));
  const present = new Set(files);
  // A name that leads nowhere stands for the files that were there, wherever they went.
  const gone = failures.filter(({ missing }) => missing).map(({ path }) => path);
  // A file that was hidden from scans after it was changed still counts, unless this very run excludes something.
  const excludesMore = String(action.settings.exclude) !== String(action.services.library.settings.get().exclude);
  const isMeant = ({ found, newest: { path } }: Trail): boolean => {
    if (found !== null && present.has(found)) return true;
    if (!recorded.has(path)) return false;
    return found === null || (found === path && !excludesMore) || gone.some((name) => isWithin(path, name));
  };
  const trails = (await tracker.locate(recorded)).filter(isMeant);
  const newest = trails.flatMap((trail) => (trail.isDisplaced ? [] : { trail, change: trail.newest }));
  await revert(action, tracker, batch ? targetsIn(trails, batch) : newest);

  const explains = (name: string): boolean => trails.some(({ newest }) => isWithin(newest.path, name));
  action.noteFailures(failures.filter(({ path, missing }) => !(missing && explains(path))));
  if (!batch) action.note(files.map((path) => report(path, 'unchanged', 'There is no change to undo.')));
}

export function undo(action: Action, { batch, selection }: { batch?: number; selection?: Selection }): Promise<void> {
  return action.exclusively(async () => {
    if (batch) knownBatch(action.queries, batch);
    if (selection) await undoSelection(action, selection, batch);
    else if (batch) await undoBatch(action, new Tracker(action, []), batch, await standingIn(action, batch));
    else await undoNewest(action);
  });
}
