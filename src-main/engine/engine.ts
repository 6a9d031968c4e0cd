import * as z from 'zod';
import { commands, type ArgsOf, type CommandName, type ResultOf } from '../../src-shared/commands/table.ts';
import type { EngineEvent } from '../../src-shared/events.ts';
import { cancellation, Problem, type Outcome } from '../../src-shared/problem.ts';
import { Covers, type Cover } from '../covers/covers.ts';
import type { WorkerPool } from '../pool/worker-pool.ts';
import { appHandlers } from './handlers/app.ts';
import { changeHandlers, recoverChanges } from './handlers/changes.ts';
import { exportHandlers } from './handlers/export.ts';
import { folderHandlers } from './handlers/folders.ts';
import { libraryHandlers } from './handlers/library.ts';
import { listenHandlers } from './handlers/listen.ts';
import { previewResponse } from './preview-response.ts';
import { createServices, problemOf, type Handlers } from './services.ts';
import { emptyLog, followOtherProcesses, keepLogShort } from './upkeep.ts';

export interface EngineOptions {
  dataDir: string;
  /** For the app: scan at the start, and follow changes on disk and those that the command line makes. */
  keepUp: boolean;
  /** From `poolForScan`. The engine closes it. */
  pool?: WorkerPool;
}

/** The one command table, at work on one library. Every host is an adapter on this. */
export interface Engine {
  /** Rejects with a Problem. */
  call<Name extends CommandName>(name: Name, args: ArgsOf<Name>, signal?: AbortSignal): Promise<ResultOf<Name>>;
  /** For a request from outside the program, of which nothing can be assumed. Never rejects. */
  invoke(name: string, args: unknown): Promise<Outcome<unknown>>;
  subscribe(listener: (event: EngineEvent) => void): () => void;
  /** Null for an album that has none. */
  cover(albumId: number, signal?: AbortSignal): Promise<Cover | null>;
  preview(trackId: number, request: Request): Promise<Response>;
  /** Cancels what is under way, and waits for the files that are being written. */
  close(): Promise<void>;
}

function checkedArgs(name: string, args: unknown): unknown {
  if (!Object.hasOwn(commands, name)) throw new Problem('usage', `There is no command called ${name}.`);
  const parsed = commands[name as CommandName].args.safeParse(args);
  if (!parsed.success) throw new Problem('usage', `Wrong arguments for ${name}:\n${z.prettifyError(parsed.error)}`);
  return parsed.data;
}

export async function openEngine({ dataDir, keepUp, pool }: EngineOptions): Promise<Engine> {
  const services = createServices(dataDir, pool);
  const { library, events } = services;
  const covers = new Covers(services);
  const handlers: Handlers<typeof commands> = {
    ...appHandlers(services),
    ...folderHandlers(services),
    ...libraryHandlers(services),
    ...changeHandlers(services),
    ...listenHandlers(services),
    ...exportHandlers(services),
  };
  const underWay = new Set<Promise<unknown>>();
  const timers = [keepLogShort(services)];
  let closing: Promise<void> | null = null;

  async function tracked<T>(work: () => T | Promise<T>): Promise<T> {
    if (closing) throw cancellation();
    const result = (async () => work())();
    underWay.add(result);
    try {
      return await result;
    } catch (error) {
      throw problemOf(error, library);
    } finally {
      underWay.delete(result);
    }
  }

  function run(name: string, args: unknown, signal?: AbortSignal): Promise<unknown> {
    return tracked(() => {
      const checked = checkedArgs(name, args);
      return handlers[name as CommandName](checked as never, signal);
    });
  }

  async function close(): Promise<void> {
    timers.forEach(clearInterval);
    services.jobs.close();
    await Promise.all([
      services.background.close(),
      services.wanted.close(),
      services.interactivePool.close(),
      services.catalogue.close(),
    ]);
    await Promise.allSettled(underWay);
    await Promise.allSettled([emptyLog(services)]);
    const stopped = services.pool.close();
    events.close();
    library.sql.close();
    await stopped;
  }

  await tracked(() => recoverChanges(services)).catch(async (error: unknown) => {
    await close();
    throw error;
  });
  if (keepUp) {
    services.background.keepUp();
    timers.push(followOtherProcesses(services));
  }

  return {
    call: run as Engine['call'],
    invoke: (name, args) =>
      run(name, args).then(
        (value) => ({ ok: true, value }),
        (problem: Problem) => ({ ok: false, problem: problem.toJSON() }),
      ),
    subscribe: (listener) => events.subscribe(listener),
    cover: (albumId, signal) => tracked(() => covers.of(albumId, signal)),
    preview: (trackId, request) => tracked(() => previewResponse(services, trackId, request)),
    close: () => (closing ??= close()),
  };
}
