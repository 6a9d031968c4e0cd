import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { constants, getPriority } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { logInternalErrors, logInto } from '../../src-main/hosts/log.ts';
import { WorkerPool } from '../../src-main/pool/worker-pool.ts';
import { scratch } from '../support/files.ts';
import { lacks } from '../support/judges.ts';

function tasksOf(size, options = {}) {
  const pool = new WorkerPool(size, {
    entry: join(import.meta.dirname, 'misbehaving-worker.ts'),
    lowPriority: true,
    ...options,
  });
  onTestFinished(() => pool.close());
  return pool.client('test');
}

test('tasks share as many long-lived threads as the pool is wide', async () => {
  const run = tasksOf(2);
  expect(new Set(await Promise.all(Array.from({ length: 20 }, () => run('threadId')))).size).toBe(2);
});

test.each(['exit', 'throwLater'])('a worker that dies (%s) costs only the task in hand', async (task) => {
  const run = tasksOf(1);
  const [dead, next] = await Promise.allSettled([run(task), run('threadId')]);
  expect([dead.reason.message, next.status]).toEqual([expect.stringMatching(/stopped unexpectedly/), 'fulfilled']);
});

test('a child of a background pool runs below normal priority, and this thread as before', async () => {
  const before = getPriority();
  const child = Promise.withResolvers();
  const controller = new AbortController();
  const waiting = tasksOf(1)('waitForChild', null, { signal: controller.signal, onProgress: child.resolve });
  const priority = getPriority(await child.promise);
  controller.abort();
  await waiting;
  expect(priority).toBeGreaterThanOrEqual(constants.priority.PRIORITY_BELOW_NORMAL);
  expect(getPriority()).toBe(before);
});

test('a child that yields nothing is ended', async () => {
  expect(await tasksOf(1, { stallSeconds: 0.2 })('waitForChild')).toEqual({ stalled: true, cancelled: false });
});

describe.skipIf(process.platform !== 'linux' || lacks('taskset', 'chrt'))('a silent child that wants the CPU', () => {
  const LOOP = 'while :; do :; done';

  test('is ended if it loops without end', async () => {
    const run = tasksOf(1, { stallSeconds: 0.6, lowPriority: false });
    expect(await run('runOnFirstCore', { script: LOOP, seconds: 25 })).toEqual({ stalled: true });
  });

  test('is left alone while another program takes its core', async () => {
    const hog = spawn('taskset', ['-c', '0', 'sh', '-c', LOOP], { stdio: 'ignore' });
    onTestFinished(() => void hog.kill('SIGKILL'));
    const starved = { script: `exec chrt --idle 0 sh -c '${LOOP}'`, seconds: 1.5 };
    expect(await tasksOf(1, { stallSeconds: 0.5 })('runOnFirstCore', starved)).toEqual({ stalled: false });
  });
});

test.each([
  ['mistake', /TypeError.*\n\s+at readMissingField .*misbehaving-worker/],
  ['throwLater', /SyntaxError[^]*misbehaving-worker/],
])('a programming error in a worker (%s) is internal, and its stack is in the log', async (task, stack) => {
  const folder = scratch();
  onTestFinished(logInternalErrors(logInto(folder)));
  await expect(tasksOf(1)(task, {})).rejects.toMatchObject({ kind: 'internal', message: expect.stringMatching(/log/) });
  expect(readFileSync(join(folder, 'evengain.log'), 'utf8')).toMatch(stack);
});

test('cancelling ends the child of the task in hand, and drops the tasks that wait', async () => {
  const run = tasksOf(1);
  const controller = new AbortController();
  const { signal } = controller;
  const results = await Promise.allSettled([
    run('waitForChild', null, { signal, onProgress: () => controller.abort() }),
    run('threadId', null, { signal }),
  ]);
  expect(results).toMatchObject([{ value: { stalled: false, cancelled: true } }, { reason: { kind: 'cancelled' } }]);
});
