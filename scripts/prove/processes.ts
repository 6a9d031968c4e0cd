import assert from 'node:assert/strict';
import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';

/** A program with its first arguments, and where and how it runs. */
export interface Invocation {
  argv: string[];
  cwd: string;
  env: NodeJS.ProcessEnv;
  /** The program is killed after this long. */
  timeoutMs?: number;
}

export interface Result {
  status: number | null;
  stdout: string;
  stderr: string;
}

export function start({ argv, cwd, env, timeoutMs }: Invocation, ...args: string[]): ChildProcessWithoutNullStreams {
  const [program = '', ...first] = argv;
  return spawn(program, [...first, ...args], { cwd, env, timeout: timeoutMs });
}

export async function attempt(invocation: Invocation, ...args: string[]): Promise<Result> {
  const child = start(invocation, ...args);
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  return { status, stdout, stderr };
}

/** The standard output of a program that must succeed. */
export async function run(invocation: Invocation, ...args: string[]): Promise<string> {
  const { status, stdout, stderr } = await attempt(invocation, ...args);
  assert.equal(status, 0, `${[...invocation.argv, ...args].join(' ')} failed:\n${stdout}\n${stderr}`);
  return stdout;
}

export async function proving(claim: string, proof: () => Promise<void>): Promise<void> {
  const startMs = performance.now();
  await proof();
  console.log(`ok  ${claim} (${Math.round((performance.now() - startMs) / 1000)} s)`);
}
