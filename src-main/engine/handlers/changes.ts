import type { BatchResult, changeCommands } from '../../../src-shared/commands/changes.ts';
import type { reviewCommands } from '../../../src-shared/commands/review.ts';
import type { Activity, ActivityKind } from '../../../src-shared/events.ts';
import type { Settings } from '../../../src-shared/settings.ts';
import { MutationQueue, recoverAtStart } from '../../changes/writer.ts';
import type { ChangeRun } from '../../changes/change-run.ts';
import { problemOf, type Handlers, type Services } from '../services.ts';
import { createReviews } from './review.ts';

// The commands themselves are loaded when first called, since every start of the program loads this file.
const applying = (): Promise<typeof import('../../changes/apply.ts')> => import('../../changes/apply.ts');
const history = (): Promise<typeof import('../../changes/history.ts')> => import('../../changes/history.ts');

interface Options {
  settings: Partial<Settings>;
  dryRun: boolean;
  maxFiles?: number;
  summarise: boolean;
  purpose?: Activity['purpose'];
  /** It only brings tags into line with the settings. */
  isPlainApply?: boolean;
}

/** Settles whatever a crash left half done. Runs before the first command. */
export async function recoverChanges(services: Services): Promise<void> {
  await recoverAtStart(services).catch((error: unknown) =>
    services.events.notify(
      `An interrupted write could not be settled yet. ${problemOf(error, services.library).message}`,
    ),
  );
}

export function changeHandlers(services: Services): Handlers<typeof changeCommands & typeof reviewCommands> {
  const queue = new MutationQueue();
  const reviews = createReviews(services);

  function act(
    kind: ActivityKind,
    { settings, dryRun, maxFiles, summarise, purpose, isPlainApply }: Options,
    signal: AbortSignal | undefined,
    work: (run: ChangeRun) => Promise<void>,
  ): Promise<BatchResult> {
    return services.jobs.run(kind, { signal, dryRun, purpose }, (job) => {
      const perform = async (): Promise<BatchResult> => {
        const { ChangeRun } = await import('../../changes/change-run.ts');
        const run = new ChangeRun(services, job, services.library.settings.get(settings), dryRun);
        await work(run);
        const result = run.result(maxFiles);
        return dryRun && summarise ? { ...result, summary: await reviews.open(run.findings(), run.notes) } : result;
      };
      const kin = isPlainApply ? JSON.stringify(services.library.settings.get(settings)) : undefined;
      return dryRun ? perform() : queue.run(job.signal, perform, kin);
    });
  }

  return {
    ...reviews.handlers,
    apply: (args, signal) =>
      act('apply', { ...args, isPlainApply: !args.bake, purpose: args.bake && 'bake' }, signal, async (run) =>
        (await applying()).apply(run, args.selection, args.bake),
      ),
    unbake: (args, signal) =>
      act('apply', { ...args, purpose: 'unbake' }, signal, async (run) =>
        (await applying()).apply(run, args.selection, 'nothing'),
      ),
    clear: (args, signal) =>
      act('clear', args, signal, async (run) => (await import('../../changes/clear.ts')).clear(run, args.selection)),
    undo: (args, signal) =>
      act('undo', args, signal, async (run) => (await import('../../changes/undo/undo.ts')).undo(run, args)),
    'history.undoable': async ({ selection }) => (await history()).undoableCount(services, selection),
    'history.list': async (page) => (await history()).batchPage(services, page),
    'history.files': async (page) => (await history()).filePage(services, page),
    'history.prune': ({ throughBatch }, signal) =>
      queue.run(signal, async () => (await history()).prune(services, throughBatch, signal)),
  };
}
