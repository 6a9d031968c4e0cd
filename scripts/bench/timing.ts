import { spawn } from 'node:child_process';

export type CommandLine = [program: string, ...args: string[]];

/** Runs a program to its end with its output thrown away. A failure is an error, since it would look like speed. */
export function run([program, ...args]: CommandLine): Promise<void> {
  return new Promise((resolve, reject) => {
    const child = spawn(program, args, { stdio: ['ignore', 'ignore', 'pipe'] });
    let complaints = '';
    child.stderr.on('data', (text: Buffer) => (complaints = (complaints + text.toString()).slice(-2000)));
    child.on('error', reject);
    child.on('close', (status) =>
      status === 0 ? resolve() : reject(new Error(`${program} ended with ${status}:\n${complaints}`)),
    );
  });
}

/** Runs the commands in order, `jobs` at a time. */
export async function runAll(commands: CommandLine[], jobs: number): Promise<void> {
  const queue = commands.values();
  const lane = async (): Promise<void> => {
    for (const command of queue) await run(command);
  };
  await Promise.all(Array.from({ length: jobs }, lane));
}

export async function secondsOf(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return ((sorted[(sorted.length - 1) >> 1] ?? NaN) + (sorted[sorted.length >> 1] ?? NaN)) / 2;
}

/**
 * Times the contestants in turn, round after round, so that a slow spell of the machine hits them all alike. `prepare`
 * runs before each, and is not timed.
 */
export async function race(
  contestants: Record<string, () => unknown>,
  rounds: number,
  prepare?: () => void,
): Promise<Map<string, number[]>> {
  const times = new Map(Object.keys(contestants).map((name) => [name, [] as number[]]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, work] of Object.entries(contestants)) {
      prepare?.();
      times.get(name)?.push(await secondsOf(work));
    }
  }
  return times;
}

/** The median, over the rounds, of one contestant's time divided by another's. */
export function ratio(times: Map<string, number[]>, name: string, to: string): number {
  return median((times.get(name) ?? []).map((seconds, round) => seconds / (times.get(to)?.[round] ?? NaN)));
}

export function printTable(title: string, rows: string[][]): void {
  const [header = []] = rows;
  const lines = [header, header.map(() => '---'), ...rows.slice(1)].map((row) => `| ${row.join(' | ')} |`);
  console.log(`\n### ${title}\n\n${lines.join('\n')}`);
}
