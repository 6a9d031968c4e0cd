import type { Stats } from 'node:fs';
import { sweepLsof } from './lsof-sweep.ts';
import { sweepProc } from './proc-sweep.ts';

/** Tells whether another process has a file open for writing. It is false wherever the system cannot tell. */
export type WriterTest = (path: string, stats: Stats) => boolean;

/** Windows cannot tell a writer from a reader. There a writer's lock makes the write itself fail, and nothing is lost. */
const SWEEPS: Partial<Record<NodeJS.Platform, () => WriterTest>> = { linux: sweepProc, darwin: sweepLsof };

/** For a file that has not changed since, a sweep serves at least this long, and this many times as long as it took. */
const SHARED = { ms: 1000, perCost: 100 };
/** A sweep counts as fresh for this many times as long as it took, which bounds the share of time spent on sweeps. */
const FRESH_PER_COST = 20;

let latest: { test: WriterTest; endMs: number; costMs: number } | undefined;

/** Looks once at all open files. The result serves any number of files, at the cost of a lookup for each. */
export function sweepWriters(): WriterTest {
  const startMs = performance.now();
  const test = SWEEPS[process.platform]?.() ?? (() => false);
  const endMs = performance.now();
  latest = { test, endMs, costMs: endMs - startMs };
  return test;
}

/** Has the next answer come from a new sweep. */
export function forgetWriters(): void {
  latest = undefined;
}

/** Answers from a recent sweep. Just before a write, ask `afresh`. */
export function isOpenForWriting(path: string, stats: Stats, { afresh = false } = {}): boolean {
  if (!latest) return sweepWriters()(path, stats);
  const ageMs = performance.now() - latest.endMs;
  // The program that changed a file since the sweep may have opened it since, too.
  const hasChangedSince = Math.abs(Date.now() - stats.ctimeMs) <= ageMs + latest.costMs;
  const maxAgeMs =
    afresh || hasChangedSince ? FRESH_PER_COST * latest.costMs : Math.max(SHARED.ms, SHARED.perCost * latest.costMs);
  return (ageMs > maxAgeMs ? sweepWriters() : latest.test)(path, stats);
}
