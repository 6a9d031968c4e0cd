// Loaded into the measured process with --import. At its exit, writes what only that process can know.
import { writeFileSync } from 'node:fs';
import { monitorEventLoopDelay } from 'node:perf_hooks';

export interface Probed {
  peakMegabytes: number;
  longestBlockMs: number;
}

/** Loading the program's code is not the engine at work. */
const START_UP_MS = 500;

const delay = monitorEventLoopDelay({ resolution: 2 });
setTimeout(() => delay.enable(), START_UP_MS).unref();

process.on('exit', () => {
  const probed: Probed = { peakMegabytes: process.resourceUsage().maxRSS / 1024, longestBlockMs: delay.max / 1e6 };
  writeFileSync(process.env.EVENGAIN_BENCH_PROBE ?? '', JSON.stringify(probed));
});
