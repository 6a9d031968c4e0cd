import { mkdtemp, rm } from 'node:fs/promises';
import { availableParallelism, release, tmpdir, type } from 'node:os';
import { join, resolve } from 'node:path';
import { cancellation } from '../../src-shared/problem.ts';
import { aboutFile } from '../base/errors.ts';
import { packageVersion } from '../base/installation.ts';
import { openEngine, type Engine } from '../engine/engine.ts';
import { interactivePool } from '../engine/pools.ts';
import { check, checkInTurn, type Check, type Step } from './checks.ts';
import type * as Tasks from './tasks.ts';
import { Trial, type TrialTools } from './trial.ts';

/** Other programs are written against this shape: add to it, but change nothing in it. */
export interface Diagnosis {
  ok: boolean;
  versions: { evengain: string; node: string; electron: string | null; system: string };
  decoder: Tasks.Decoder | null;
  checks: Check[];
  /** Null if none was given. */
  folder: { path: string; checks: Check[] } | null;
}

export interface DoctorRequest {
  folder?: string;
  /** As in the settings. */
  ffmpeg: string | null;
  signal?: AbortSignal;
}

/** Windows and network shares may hold on to a file for a moment after it is closed. */
const remove = (folder: string): Promise<void> => rm(folder, { recursive: true, force: true, maxRetries: 5 });

/** The folder is hidden, so that no scan of the user's library takes the tones for music. */
const makeScratchIn = (parent: string): Promise<string> =>
  aboutFile(parent, () => mkdtemp(join(parent, '.evengain-doctor-')));

function jobSteps(trial: Trial): Step[] {
  return [
    ['Generate', () => trial.generate()],
    ['Measure', () => trial.measure()],
    ['Tag', () => trial.tag()],
    ['Read back', () => trial.readBack()],
    ['Undo', () => trial.undo()],
  ];
}

async function checkFolder(folder: string, tools: TrialTools, canRunJob: boolean): Promise<Check[]> {
  let scratch = '';
  const create = async (): Promise<string> => {
    scratch = await makeScratchIn(folder);
    return 'A temporary folder was made.';
  };
  const cleanUp = async (): Promise<string> => {
    await aboutFile(scratch, () => remove(scratch));
    return 'Nothing is left behind.';
  };
  const checks = [await check(['Create', create])];
  if (!scratch) return checks;
  try {
    checks.push(...(await tools.tasks('probeFolder', scratch)));
    if (canRunJob) checks.push(...(await checkInTurn(jobSteps(new Trial(join(scratch, 'tones'), tools)))));
  } finally {
    checks.push(await check(['Clean up', cleanUp]));
  }
  return checks;
}

function versions(): Diagnosis['versions'] {
  const { node, electron = null } = process.versions;
  const system = `${type()} ${release()}, ${process.arch}, ${availableParallelism()} cores`;
  return { evengain: packageVersion(), node, electron, system };
}

/** Runs the whole job on generated files, with a library of its own. Rejects if it is cancelled or has no place to work. */
export async function diagnose({ folder, ffmpeg, signal }: DoctorRequest): Promise<Diagnosis> {
  const scratch = await makeScratchIn(tmpdir());
  const pool = interactivePool();
  let engine: Engine | undefined;
  let decoder: Tasks.Decoder | null = null;
  const tools: TrialTools = { engine: () => engine!, tasks: pool.client('doctor'), ffmpeg, signal };
  const findDecoder = async (): Promise<string> => {
    decoder = await tools.tasks('identifyDecoder', ffmpeg, { signal });
    return `ffmpeg ${decoder.version}, ${decoder.path}`;
  };
  const openLibrary = async (): Promise<string> => {
    engine = await openEngine({ dataDir: join(scratch, 'library'), keepUp: false, pool: interactivePool() });
    return 'A temporary one was made.';
  };
  try {
    const trial = new Trial(join(scratch, 'tones'), tools);
    const checks = await checkInTurn([
      ['Decoder', findDecoder],
      ['Library', openLibrary],
      ...jobSteps(trial),
      ['Export', () => trial.export(join(scratch, 'copies'))],
    ]);
    const path = folder === undefined ? null : resolve(folder);
    const there = path === null ? null : { path, checks: await checkFolder(path, tools, engine !== undefined) };
    if (signal?.aborted) throw cancellation();
    const ok = [...checks, ...(there?.checks ?? [])].every(({ result }) => result !== 'failed');
    return { ok, versions: versions(), decoder, checks, folder: there };
  } finally {
    await Promise.all([engine?.close(), pool.close()]);
    await remove(scratch);
  }
}
