import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { builtFile } from '../../src-main/base/installation.ts';
import type { CommandLine } from './timing.ts';

/** What every part of the benchmark is given. */
export interface Bench {
  /** A folder of real music, which is only read. */
  music: string | undefined;
  /** Keeps the files that are made from it between runs. */
  cacheDir: string;
  /** Removed at the end. */
  scratchDir: string;
  ffmpeg: string;
  jobs: number;
  rounds: number;
  formats: string[];
  /** Whether the slow peers, which search for true peaks, take part. */
  truePeak: boolean;
  /** How many the first pass lists. */
  songs: number;
}

export function newFolder(bench: Bench): string {
  return mkdtempSync(join(bench.scratchDir, 'run-'));
}

/** The built program as a whole process. Without a `dataDir` it has never seen a file. */
export function evengain(bench: Bench, args: string[], dataDir = newFolder(bench)): CommandLine {
  return [process.execPath, builtFile('evengain.js'), ...args, '--json', '--data-dir', dataDir];
}
