import assert from 'node:assert/strict';
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, cpSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import manifest from '../../../package.json' with { type: 'json' };
import type { Result } from '../processes.ts';
import { newFolder } from '../workshop.ts';

/** A system on which the built command line can be run. */
export interface System {
  /** Starts that system's Node. */
  node: string[];
  env: NodeJS.ProcessEnv;
  /** What that system calls a path of this one. */
  pathOf(path: string): string;
  /** A folder with the package, as `install` lays it out. */
  app: string;
  /** Whether its shell would leave wildcards to the program. */
  isWindows: boolean;
  /** Whether the emulator has ended by itself, which is no fault of Evengain's. */
  hasVanished?(): boolean;
  close?(): Promise<void>;
}

/** Only a hang takes this long, even in an emulator on a busy machine. */
const COMMAND_MS = 10 * 60 * 1000;

/** Copies what the npm package holds and depends on, from a built checkout. */
export function install(checkout: string): string {
  const app = newFolder();
  const packages = [...Object.keys(manifest.dependencies), '@msgpack', '@ffmpeg-installer/ffmpeg'];
  for (const path of ['dist', 'package.json', ...packages.map((name) => `node_modules/${name}`)]) {
    cpSync(join(checkout, path), join(app, path), { recursive: true });
  }
  return app;
}

export interface Started {
  child: ChildProcess;
  stdout(): string;
  ended: Promise<Result>;
}

/** The output goes to files, since Node under Wine cannot write to a Unix pipe. */
export function startWithFiles([program = '', ...args]: string[], env: NodeJS.ProcessEnv): Started {
  const cwd = newFolder();
  const descriptors = ['stdout', 'stderr'].map((name) => openSync(join(cwd, name), 'w'));
  const stdio = ['ignore' as const, ...descriptors];
  const child = spawn(program, args, { cwd, env, stdio, timeout: COMMAND_MS, killSignal: 'SIGKILL' });
  descriptors.forEach((descriptor) => closeSync(descriptor));
  const read = (name: string): string => readFileSync(join(cwd, name), 'utf8');
  const ended = once(child, 'exit').then(([status]) => ({ status, stdout: read('stdout'), stderr: read('stderr') }));
  return { child, stdout: () => read('stdout'), ended };
}

/** The standard output of a program that must end with this status. */
export async function outputOf({ child, ended }: Started, wanted = 0): Promise<string> {
  const { status, stdout, stderr } = await ended;
  const ending = child.killed ? 'did not end in time' : `ended with ${status ?? child.signalCode}`;
  assert.equal(status, wanted, `${child.spawnargs.join(' ')} ${ending}:\n${stdout}\n${stderr}`);
  return stdout;
}
