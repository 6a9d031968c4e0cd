import type { BatchResult, FileResult } from '../../../src-shared/commands/changes.ts';
import { sayLeftOut } from './left-out.ts';
import { print, printLines, say, sayOfFile } from './output.ts';
import { markFailed, type CommonFlags } from './session.ts';
import { plural, printable } from './terminal-text.ts';

function linesOf(file: FileResult & { output?: string | null }): string[] {
  const { result, path, output, reason, changes = [] } = file;
  const note = reason !== null && result !== 'failed' ? `  (${reason})` : '';
  return [
    `${result.padEnd(9)}  ${path}${output ? ` -> ${output}` : ''}${note}`,
    ...changes.map(
      ({ key, place, part, before, after }) =>
        `${' '.repeat(13)}${key} [${part ? `${place}, ${part}` : place}]: ${before ?? '(none)'} -> ${after ?? '(none)'}`,
    ),
  ].map(printable);
}

function summaryOf({ counts, cancelled }: BatchResult): string {
  const parts = Object.entries(counts).filter(([, count]) => count > 0);
  if (parts.length === 0) return 'There was nothing to do.';
  const total = parts.reduce((sum, [, count]) => sum + count, 0);
  return `${cancelled ? 'Stopped early. ' : ''}${plural(total, 'file')}: ${parts.map(([result, count]) => `${count} ${result}`).join(', ')}.`;
}

/** Prints what became of each file, and sets the exit status. `advice` follows the summary for a human reader. */
export async function printBatch(result: BatchResult, flags: CommonFlags, advice?: string): Promise<void> {
  if (flags.json) await print((await import('../../engine/report-text.ts')).jsonText(result));
  else await printLines(result.files.flatMap(linesOf));
  for (const { path, result: outcome, reason } of result.files) {
    if (outcome !== 'failed') continue;
    sayOfFile(path, reason ?? '');
    markFailed();
  }
  if (flags.json) return;
  const { leftOut = [], notes = [] } = result;
  sayLeftOut(leftOut);
  for (const note of notes) say(printable(note));
  const leftOutCount = leftOut.length > 0 && `${leftOut.length.toLocaleString('en')} left out.`;
  say([summaryOf(result), leftOutCount, advice].filter(Boolean).join(' '));
}
