// Measures the standards' test signals and prints how close each kind of figure comes:
//
//   node scripts/conformance.ts FOLDER
//
// FOLDER holds the signals and `expected.tsv`, whose columns are file, quantity, expected, below and above.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Measurement } from '../src-main/analysis/measurement.ts';
import type { TaskContext } from '../src-main/base/supervision.ts';
import { measureFile } from '../src-main/scan/measure-file.ts';
import { probe } from '../src-main/scan/tasks.ts';
import { toDb } from '../src-shared/decibels.ts';

const QUANTITIES: Record<string, { name: string; of(measurement: Measurement): number | null }> = {
  loudness: { name: 'Integrated loudness', of: (measurement) => measurement.loudnessSingle },
  maxMomentary: { name: 'Highest momentary', of: (measurement) => measurement.maxMomentary },
  maxShortTerm: { name: 'Highest short-term', of: (measurement) => measurement.maxShortTerm },
  range: { name: 'Loudness range', of: (measurement) => measurement.rangeLu },
  truePeakDb: { name: 'True peak', of: (measurement) => toDb(measurement.truePeak) },
  rg1Gain: { name: 'ReplayGain 1', of: (measurement) => measurement.rg1GainDb },
};

export interface Verdict {
  file: string;
  quantity: string;
  tolerance: string;
  /** Measured minus expected: 0 where both are absent, and infinite where only one is. */
  error: number;
  holds: boolean;
}

const UNSUPERVISED: TaskContext = {
  isCancelled: () => false,
  watchChild: () => ({ heard() {}, release: () => ({ stalled: false }) }),
  progress() {},
};

export async function checkConformance(folder: string, ffmpeg: string | null = null): Promise<Verdict[]> {
  const lines = readFileSync(join(folder, 'expected.tsv'), 'utf8').split(/\r?\n/).slice(1).filter(Boolean);
  const rows = lines.map((line) => line.split('\t') as [string, string, string, string, string]);
  const verdicts: Verdict[] = [];
  for (const [file, expectations] of Map.groupBy(rows, ([file]) => file)) {
    const path = join(folder, file);
    const { measurement } = await measureFile(path, {
      ffmpeg,
      hints: (await probe(path)).hints,
      context: UNSUPERVISED,
    });
    for (const [, quantity, expected, below, above] of expectations) {
      const measured = QUANTITIES[quantity]!.of(measurement);
      const isAbsent = [measured === null, expected === 'none'];
      const error = isAbsent.every(Boolean) ? 0 : isAbsent.some(Boolean) ? Infinity : measured! - Number(expected);
      const tolerance = below === above ? `±${above}` : `+${above}, -${below}`;
      verdicts.push({ file, quantity, tolerance, error, holds: error >= -Number(below) && error <= Number(above) });
    }
  }
  return verdicts;
}

function printTable(verdicts: Verdict[]): void {
  console.log('| Signals | Figure | Hold | Largest error (dB or LU) | Allowed |\n|---|---|---|---|---|');
  for (const [label, group] of Map.groupBy(
    verdicts,
    ({ file, quantity }) => `${dirname(file)} | ${QUANTITIES[quantity]!.name}`,
  )) {
    const worst = group.reduce((a, b) => (Math.abs(b.error) > Math.abs(a.error) ? b : a));
    const held = group.filter(({ holds }) => holds).length;
    console.log(`| ${label} | ${held} of ${group.length} | ${worst.error.toFixed(3)} | ${worst.tolerance} |`);
  }
}

if (import.meta.main) {
  const [folder] = process.argv.slice(2);
  if (folder === undefined) throw new Error('Usage: node scripts/conformance.ts FOLDER');
  const verdicts = await checkConformance(folder);
  printTable(verdicts);
  for (const { file, quantity, error } of verdicts.filter(({ holds }) => !holds)) {
    console.error(`${file}: ${quantity} is off by ${error}`);
    process.exitCode = 1;
  }
}
