import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { newFolder, type Bench } from './bench.ts';
import type { Probed } from './probe.ts';
import { run, secondsOf, type CommandLine } from './timing.ts';

/** A Node command with the probe loaded, and a way to read the probe's findings once it has ended. */
export function withProbe(bench: Bench, [node, ...args]: CommandLine): { command: CommandLine; findings(): Probed } {
  const path = join(newFolder(bench), 'probe.json');
  process.env.EVENGAIN_BENCH_PROBE = path;
  return {
    command: [node, '--import', import.meta.resolve('./probe.ts'), ...args],
    findings: () => JSON.parse(readFileSync(path, 'utf8')) as Probed,
  };
}

export async function probedRun(bench: Bench, plain: CommandLine): Promise<Probed & { seconds: number }> {
  const { command, findings } = withProbe(bench, plain);
  const seconds = await secondsOf(() => run(command));
  return { seconds, ...findings() };
}
