import type { Selection } from '../../src-shared/selection.ts';
import { selectedPaths } from '../scan/selection.ts';
import type { Action } from './change-run.ts';

/** Needs no measurement, so it decodes nothing and works on files that were never scanned. */
export async function clear(action: Action, selection: Selection): Promise<void> {
  const { files, failures } = await action.walk(await selectedPaths(action.services, selection));
  action.noteFailures(failures);
  await action.inBatch('clear', async () => {
    await action.carryOut(files.sort().map((path) => ({ kind: 'clear', path })));
  });
}
