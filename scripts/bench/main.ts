import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { Argument, Command, Option } from 'commander';
import { findFfmpeg } from '../../src-main/audio/find-ffmpeg.ts';
import type { Bench } from './bench.ts';
import { benchBytes } from './bytes.ts';
import { FORMATS } from './corpus.ts';
import { benchExport } from './export.ts';
import { benchFirstPass } from './first-pass.ts';
import { benchGrowth } from './growth.ts';
import { benchInterface } from './interface.ts';
import { benchPeers } from './peers.ts';
import { benchSlowMount } from './slow-mount.ts';
import { benchShortFiles, benchWholeJob } from './whole-job.ts';

const PARTS: Record<string, (bench: Bench) => Promise<void>> = {
  job: benchWholeJob,
  short: benchShortFiles,
  peers: benchPeers,
  'first-pass': benchFirstPass,
  bytes: benchBytes,
  mount: benchSlowMount,
  growth: benchGrowth,
  interface: benchInterface,
  export: benchExport,
};

const program = new Command('npm run bench --')
  .addArgument(new Argument('[part...]').choices(Object.keys(PARTS)).default(Object.keys(PARTS)))
  .option('--music <dir>', 'real music to make the test albums from; needed until they are cached')
  .option('--cache-dir <dir>', 'where the test files are kept (about 15 GB)', join(tmpdir(), 'evengain-bench'))
  .option('--rounds <count>', 'runs of each program', Number, 5)
  .addOption(new Option('--formats <name...>').choices(Object.keys(FORMATS)).default(Object.keys(FORMATS)))
  .option('--no-true-peak', 'leave out the peers that search for true peaks, which take the longest')
  .option('--songs <count>', 'songs in the first pass', Number, 1000)
  .parse();

const bench: Bench = {
  ...program.opts<Pick<Bench, 'music' | 'cacheDir' | 'rounds' | 'formats' | 'truePeak' | 'songs'>>(),
  scratchDir: mkdtempSync(join(tmpdir(), 'evengain-bench-run-')),
  ffmpeg: findFfmpeg(null),
  jobs: availableParallelism(),
};

try {
  const [ffmpegVersion] =
    /ffmpeg version \S+/.exec(execFileSync(bench.ffmpeg, ['-version'], { encoding: 'utf8' })) ?? [];
  console.log(
    `${cpus()[0]?.model}, ${bench.jobs} cores, Node ${process.version}, ${ffmpegVersion}, median of ${bench.rounds}`,
  );
  for (const part of program.processedArgs[0] as string[]) await PARTS[part]?.(bench);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
} finally {
  rmSync(bench.scratchDir, { recursive: true, force: true });
}
