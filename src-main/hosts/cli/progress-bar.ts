import type { Activity } from '../../../src-shared/events.ts';

const BAR_CELLS = 24;
const CLEAR_LINE = '\r\x1b[K';

function timeLeft(seconds: number | null): string {
  if (seconds === null) return '';
  if (seconds < 90) return `, ${Math.ceil(seconds)} s left`;
  return seconds < 5400 ? `, ${Math.round(seconds / 60)} min left` : `, ${(seconds / 3600).toFixed(1)} h left`;
}

function lineOf({ phase, done, total, failed, fraction, secondsLeft, cancelling, dryRun }: Activity): string {
  if (cancelling) return 'Stopping after the files in hand...';
  if (phase === 'finding') return `Looking for music: ${total} files`;
  const bar = '█'.repeat(Math.round((fraction ?? 0) * BAR_CELLS)).padEnd(BAR_CELLS, '░');
  const failures = failed > 0 ? `, ${failed} failed` : '';
  return `${phase === 'measuring' ? 'Measuring' : dryRun ? 'Checking' : 'Writing'} ${bar} ${done}/${total}${failures}${timeLeft(secondsLeft)}`;
}

/** Shows a job on the last line of a terminal, or clears that line. Does nothing where standard error is no terminal. */
export function drawProgress(activity: Activity | undefined): void {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return;
  process.stderr.write(CLEAR_LINE + (activity ? lineOf(activity).slice(0, (process.stderr.columns || 80) - 1) : ''));
}
