import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { newFolder, type Bench } from './bench.ts';
import { run, secondsOf, type CommandLine } from './timing.ts';

export interface Probed {
  peakMegabytes: number;
  /** The longest that the event loop stood still, which includes waiting for a core or the disk. */
  longestBlockMs: number;
  /** The most processor time that the main thread spent in one go. */
  longestWorkMs: number;
}

/** A Node command with the probe loaded, and a way to read the probe's findings once it has ended. */
export function withProbe(bench: Bench, [node, ...args]: CommandLine): { command: CommandLine; findings(): Probed } {
  const path = join(newFolder(bench), 'probe.json');
  process.env.EVENGAIN_BENCH_PROBE = path;
  return {
    command: [node, '--import', import.meta.resolve('./probe.js'), ...args],
    findings: () => JSON.parse(readFileSync(path, 'utf8')) as Probed,
  };
}

export function blockText(...runs: Probed[]): string {
  const most = (figure: keyof Probed): string => Math.max(...runs.map((probed) => probed[figure])).toFixed(0);
  return `${most('longestBlockMs')} ms (${most('longestWorkMs')} ms of work)`;
}

export async function probedRun(bench: Bench, plain: CommandLine): Promise<Probed & { seconds: number }> {
  const { command, findings } = withProbe(bench, plain);
  const seconds = await secondsOf(() => run(command));
  return { seconds, ...findings() };
}
