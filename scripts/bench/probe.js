// Loaded into the measured process with --import. At its exit, writes what only that process can know.
// It is JavaScript, since loading TypeScript would add to the memory that it measures.
import { writeFileSync } from 'node:fs';

/** Loading the program's code is not the engine at work. */
const START_UP_MS = 1000;

const longest = { longestBlockMs: 0, longestWorkMs: 0 };
let last = { ms: 0, workMs: 0 };

const timer = setInterval(() => {
  const { user, system } = process.threadCpuUsage();
  const now = { ms: performance.now(), workMs: (user + system) / 1000 };
  if (last.ms > START_UP_MS) {
    longest.longestBlockMs = Math.max(longest.longestBlockMs, now.ms - last.ms);
    longest.longestWorkMs = Math.max(longest.longestWorkMs, now.workMs - last.workMs);
  }
  last = now;
}, 2).unref();

// Shutting down is not the engine at work either.
process.on('SIGTERM', () => clearInterval(timer));

process.on('exit', () => {
  const probed = { peakMegabytes: process.resourceUsage().maxRSS / 1024, ...longest };
  writeFileSync(process.env.EVENGAIN_BENCH_PROBE ?? '', JSON.stringify(probed));
});
