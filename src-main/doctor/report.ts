import type { Check } from './checks.ts';
import type { Diagnosis } from './doctor.ts';

const RESULT_COLUMNS = 9;

function lineOf({ name, result, detail }: Check): string {
  return `${(result === 'failed' ? 'FAILED' : result).padEnd(RESULT_COLUMNS)}${name}${detail && `: ${detail}`}`;
}

export function verdictOf({ ok, checks, folder }: Diagnosis): string {
  if (!ok) return 'A check failed. Please put this report into your bug report.';
  const isLimited = [...checks, ...(folder?.checks ?? [])].some(({ result }) => result === 'limited');
  return isLimited ? 'Evengain works here, within the limits listed.' : 'Evengain works here.';
}

/** The report as plain text, for a terminal, a dialog and the clipboard. */
export function diagnosisLines({ versions, checks, folder }: Diagnosis): string[] {
  const { evengain, electron, node, system } = versions;
  return [
    `Evengain ${evengain}, ${electron ? `Electron ${electron}, ` : ''}Node ${node}`,
    system,
    '',
    ...checks.map(lineOf),
    ...(folder ? ['', `In ${folder.path}`, ...folder.checks.map(lineOf)] : []),
  ];
}
