import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, copyFileSync, mkdirSync, openSync, readdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, expect, onTestFinished } from 'vitest';
import { workerEntry } from '../../src-main/base/installation.ts';
import * as changeTasks from '../../src-main/changes/tasks.ts';
import { changeHandlers, recoverChanges } from '../../src-main/engine/handlers/changes.ts';
import { libraryHandlers } from '../../src-main/engine/handlers/library.ts';
import { createServices } from '../../src-main/engine/services.ts';
import { WorkerPool } from '../../src-main/pool/worker-pool.ts';
import { commands } from '../../src-shared/commands/table.ts';
import { copyInto, RICH, scratch, sha256 } from '../support/files.ts';

const workers = new WorkerPool(2, { entry: workerEntry, lowPriority: false });
afterAll(() => workers.close());

const CONTEXT = { isCancelled: () => false, progress() {}, watchChild: () => ({ heard() {}, release: () => ({}) }) };
const inThisThread = async (name, input) => changeTasks[name](input, CONTEXT);
const pool = { growTo() {}, client: (room) => (room === 'changes' ? inThisThread : workers.client(room)) };

/**
 * The real commands on a real library. Files are written in this thread, where a test can get at each system call, and
 * the scanning workers are shared, since starting them takes longer than most of these tests.
 */
export function workshop({ dataDir = scratch(), folder = scratch() } = {}) {
  const services = Object.assign(createServices(dataDir), { pool });
  const handlers = { ...changeHandlers(services), ...libraryHandlers(services) };
  const call = async (name, args = {}, signal = undefined) => handlers[name](commands[name].args.parse(args), signal);
  const onPaths =
    (name) =>
    (paths = folder, options = {}) =>
      call(name, { selection: { paths: [paths].flat() }, ...options });
  const close = async () => {
    await services.catalogue.close();
    services.library.sql.close();
  };
  onTestFinished(close);
  return {
    dataDir,
    folder,
    services,
    call,
    close,
    recover: () => recoverChanges(services),
    /** Copies a fixture into the folder. */
    add: (fixture, name = fixture) => copyInto(folder, join(RICH, fixture), name),
    scan: onPaths('scan'),
    apply: onPaths('apply'),
    clear: onPaths('clear'),
    unbake: onPaths('unbake'),
    undoPaths: onPaths('undo'),
    undo: (options) => call('undo', options),
    history: async () => (await call('history.list')).rows,
  };
}

export const resultsOf = ({ files }) => files.map(({ result }) => result);
export const only = ({ files }) => (files.length === 1 ? files[0] : files);
export const hashesIn = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, sha256(join(folder, name))]));
export const atTarget = (target) => ({ settings: { target } });
export const skipped = (reason) => ({ result: 'skipped', reason: expect.stringMatching(reason) });

/** As a move to another drive does it: the file gets a new inode. */
export function moveByCopy(from, to) {
  mkdirSync(dirname(to), { recursive: true });
  copyFileSync(from, to);
  rmSync(from);
  return to;
}

/** Has another process hold the file open for writing, until the function that this gives is called. */
export function holdOpen(path) {
  const descriptor = openSync(path, 'r+');
  const child = spawn('sleep', ['60'], { stdio: ['ignore', descriptor, 'ignore'] });
  closeSync(descriptor);
  const ended = once(child, 'exit');
  const release = async () => {
    child.kill();
    await ended;
  };
  onTestFinished(release);
  return release;
}
