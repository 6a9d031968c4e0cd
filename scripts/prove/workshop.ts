import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { packageRoot } from '../../src-main/base/installation.ts';
import { startMirror, type Mirror } from './mirror.ts';
import { run, type Invocation } from './processes.ts';

/** A folder away from the checkout, with a clone of its last commit, and the Nodes to try it on. */
export interface Workshop {
  clone: string;
  mirror: Mirror;
  /** The environment of a user who has that Node, and nothing of the checkout or of the npm that runs the proof. */
  users: Record<20 | 24, NodeJS.ProcessEnv>;
}

/** The folder's name has characters that careless quoting trips over. */
const SCRATCH = realpathSync(mkdtempSync(join(tmpdir(), 'evengain proof é ')));
process.on('exit', () => rmSync(SCRATCH, { recursive: true, force: true, maxRetries: 5 }));
// A signal would otherwise end the program with nothing cleared away, and Wine's server still running.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(130));

/** Removed when the program ends. */
export function newFolder(): string {
  return mkdtempSync(join(SCRATCH, 'place-'));
}

export function npm(cwd: string, env: NodeJS.ProcessEnv): Invocation {
  return { argv: ['npm'], cwd, env };
}

function userEnv(mirror: Mirror, nodeFolder?: string): NodeJS.ProcessEnv {
  const own = Object.entries(process.env).filter(([name]) => !/^(npm_|EVENGAIN_|NODE$|DISPLAY|WAYLAND_)/.test(name));
  const system = (process.env.PATH ?? '').split(delimiter).filter((folder) => !folder.includes('node_modules'));
  const PATH = [nodeFolder ?? [], system].flat().join(delimiter);
  return { ...Object.fromEntries(own), ...mirror.offline, PATH, npm_config_prefer_offline: 'true' };
}

async function userWithNode(major: number, mirror: Mirror): Promise<NodeJS.ProcessEnv> {
  const folder = newFolder();
  await run(
    npm(folder, userEnv(mirror)),
    'install',
    '--prefix',
    folder,
    `node-${process.platform}-${process.arch}@${major}`,
  );
  return userEnv(mirror, join(folder, 'node_modules', '.bin'));
}

export async function openWorkshop(): Promise<Workshop> {
  const mirror = await startMirror();
  const clone = newFolder();
  await run({ argv: ['git'], cwd: clone, env: process.env }, 'clone', '--quiet', packageRoot, '.');
  return { clone, mirror, users: { 20: await userWithNode(20, mirror), 24: await userWithNode(24, mirror) } };
}
