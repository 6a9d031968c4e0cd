import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { afterAll, expect, onTestFinished } from 'vitest';
import { openEngine } from '../../src-main/engine/engine.ts';
import { backgroundPool } from '../../src-main/engine/pools.ts';
import { ROOT, scratch } from './files.ts';

/** A worker takes longer to start than most tests take to run, so the engines of one test file share theirs. */
const workers = backgroundPool();
const closeWorkers = workers.close.bind(workers);
workers.close = async () => {};
afterAll(closeWorkers);

/** A real engine on a new library, or on the given one, that is closed when the test ends. */
export async function testEngine({ dataDir = scratch(), keepUp = false } = {}) {
  const engine = await openEngine({ dataDir, keepUp, pool: workers });
  onTestFinished(() => engine.close());
  return Object.assign(engine, {
    dataDir,
    scan: (paths, settings = {}) => engine.call('scan', { selection: { paths: [paths].flat() }, settings }),
  });
}

/** Resolves once an engine, or a server, has no job left. */
export async function idle(engine) {
  await expect.poll(() => engine.call('activities.list', {}), { timeout: 120_000 }).toEqual([]);
}

/** The bundle, which `prepare.ts` keeps fresh, starts in a quarter of the time that the source takes. */
export const CLI = process.env.EVENGAIN_BUNDLED_WORKERS
  ? join(ROOT, 'dist', 'cli.cjs')
  : join(ROOT, 'src-main', 'hosts', 'cli', 'main.ts');

/** Runs the command line as a process of its own. `onStart` gets that process. */
export function cli(args, { dataDir, env = {}, cwd = undefined, onStart = undefined }) {
  const child = spawn(process.execPath, [CLI, ...args], {
    cwd,
    env: { ...process.env, EVENGAIN_DATA_DIR: dataDir, ...env },
  });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'])
    child[stream].setEncoding('utf8').on('data', (text) => (output[stream] += text));
  onStart?.(child);
  return new Promise((resolve) =>
    child.on('close', (status, signal) =>
      resolve({ status, signal, ...output, json: () => JSON.parse(output.stdout) }),
    ),
  );
}
