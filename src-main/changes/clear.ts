import type { Selection } from '../../src-shared/selection.ts';
import { selectedPaths } from '../scan/selection.ts';
import type { ChangeRun } from './change-run.ts';

/** Needs no measurement, so it decodes nothing and works on files that were never scanned. */
export async function clear(run: ChangeRun, selection: Selection): Promise<void> {
  const { files, failures, leftOut } = await run.walk(await selectedPaths(run.services, selection));
  run.noteFailures(failures);
  run.leftOut = leftOut;
  await run.inBatch('clear', async () => {
    await run.carryOut(files.sort().map((path) => ({ kind: 'clear', path })));
  });
}
