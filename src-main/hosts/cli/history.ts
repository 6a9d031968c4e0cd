import type { Command } from 'commander';
import type { BatchView } from '../../../src-shared/commands/changes.ts';
import { positiveNumber } from './flags.ts';
import { printLines, say } from './output.ts';
import { withEngine, type CommonFlags } from './session.ts';
import { plural, tableLines } from './terminal-text.ts';

function rowOf({ id, time, kind, files, undoneFiles, folder }: BatchView): string[] {
  // Sweden writes local time as ISO 8601 does.
  const when = new Date(time).toLocaleString('sv-SE', { dateStyle: 'short', timeStyle: 'short' });
  return [String(id), when, kind, String(files), undoneFiles === files ? 'all' : String(undoneFiles), folder];
}

async function history(flags: CommonFlags & { pruneThrough?: number }): Promise<void> {
  const { rows } = await withEngine(flags, async (engine) => {
    if (flags.pruneThrough !== undefined) {
      const { batches } = await engine.call('history.prune', { throughBatch: flags.pruneThrough });
      say(`Forgot ${plural(batches, 'change')}, which can no longer be undone.`);
    }
    return engine.call('history.list', {});
  });
  if (flags.json) await printLines([JSON.stringify({ batches: rows })]);
  else if (rows.length === 0) say('There are no changes to list.');
  else await printLines(tableLines([['Batch', 'Time', 'Change', 'Files', 'Undone', 'Folder'], ...rows.map(rowOf)]));
}

export function addHistoryCommand(program: Command): void {
  program
    .command('history')
    .description('list the batches of changes, newest first')
    .option('--prune-through <id>', 'forget this batch and all older ones, for good', positiveNumber)
    .action((_: unknown, command: Command) => history(command.optsWithGlobals()));
}
