import { dirname } from 'node:path';
import type { Selection } from '../../../src-shared/selection.ts';
import { batchesOf, pacer } from '../../base/pacing.ts';
import { report, type Report, type UndoOrder } from '../orders.ts';
import type { Trail } from './whereabouts.ts';
import type { StandingChange } from '../../library/store/journal-queries.ts';
import { selectedPaths } from '../../scan/selection.ts';
import type { ChangeRun } from '../change-run.ts';
import { knownBatch } from '../history.ts';
import { Tracker } from './tracker.ts';

const ROWS_AT_ONCE = 1000;
const AMBIGUOUS = 'The file has moved, and several copies of it were found. Undo the one that you mean by its name.';
const DISPLACED = 'Another file, such as a new rip, has taken the place of the one that was changed.';

/** A change that is to be undone, and the trail of its file. */
interface Target {
  trail: Trail;
  change: StandingChange;
  /** If it was waiting: itself, after the others of its file that were. */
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

/** Says why a target gets no order, or gives null. */
function holdBack(run: ChangeRun, { trail, change }: Target): string | null {
  const newer = trail.changes.slice(trail.changes.indexOf(change) + 1);
  if (newer[0]) {
    if (!run.dryRun) run.journal.markWaiting(change.id, newer[0].id);
    const [have, them] = newer.length > 1 ? ['have', 'those'] : ['has', 'that batch'];
    return `${batchNames(newer)} ${have} changed the file since. Undoing ${them} takes this change back too.`;
  }
  if (!trail.isAmbiguous && !trail.isDisplaced) return null;
  if (!run.dryRun) run.journal.markSkipped(change.id);
  return trail.isAmbiguous ? AMBIGUOUS : DISPLACED;
}

/** Tells the user of the older changes that go with this one, and gives the next of them. */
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
  if (!waiting[0] || run.dryRun || !['written', 'unchanged'].includes(outcome.result)) return [];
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
    const reason = holdBack(run, target);
    if (reason === null) round.push(target);
    else held.push(report(pathOf(target.trail), 'skipped', reason));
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

/** A batch is passed over once the user has been told that its remaining files are skipped, and they still are. */
async function undoNewest(run: ChangeRun): Promise<void> {
  const tracker = new Tracker(run, []);
  for (const batch of run.queries.standingBatches()) {
    const changes = await standingIn(run, batch);
    const reports = await undoBatch(run, tracker, batch, changes);
    const isStuck = changes.every(({ skipped }) => skipped) && reports.every(({ result }) => result === 'skipped');
    if (!isStuck || run.job.signal.aborted) return;
  }
}

/** Those of the names that are the path or a folder above it. An unplugged drive gives as many names as files. */
function namesFor(path: string, names: Set<string>): string[] {
  const above = names.size === 0 || dirname(path) === path ? [] : namesFor(dirname(path), names);
  return names.has(path) ? [path, ...above] : above;
}

async function undoSelection(run: ChangeRun, selection: Selection, batch: number | undefined): Promise<void> {
  const named = await selectedPaths(run.services, selection);
  const { files, failures } = await run.walk(named);
  const tracker = new Tracker(run, files);
  const recorded = new Set(await recordedUnder(run, named));
  const present = new Set(files);
  // A name that leads nowhere stands for the files that were there, wherever they went.
  const gone = new Set(failures.filter(({ missing }) => missing).map(({ path }) => path));
  // A file that was hidden from scans after it was changed still counts, unless this very run excludes something.
  const excludesMore = String(run.settings.exclude) !== String(run.services.library.settings.get().exclude);
  const isMeant = ({ found, newest: { path } }: Trail): boolean => {
    if (found !== null && present.has(found)) return true;
    if (!recorded.has(path)) return false;
    return found === null || (found === path && !excludesMore) || namesFor(path, gone).length > 0;
  };
  const trails = (await tracker.locate(recorded)).filter(isMeant);
  const newest = trails.flatMap((trail) => (trail.isDisplaced ? [] : { trail, change: trail.newest }));
  await revert(run, tracker, batch ? targetsIn(trails, batch) : newest);

  const explained = new Set(trails.flatMap(({ newest }) => namesFor(newest.path, gone)));
  run.noteFailures(failures.filter(({ path }) => !explained.has(path)));
  if (!batch) run.note(files.map((path) => report(path, 'unchanged', 'There is no change to undo.')));
}

export function undo(run: ChangeRun, { batch, selection }: { batch?: number; selection?: Selection }): Promise<void> {
  return run.exclusively(async () => {
    if (batch) knownBatch(run.queries, batch);
    if (selection) await undoSelection(run, selection, batch);
    else if (batch) await undoBatch(run, new Tracker(run, []), batch, await standingIn(run, batch));
    else await undoNewest(run);
  });
}
