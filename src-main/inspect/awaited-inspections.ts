import { setTimeout as delay } from 'node:timers/promises';
import type { Inspection, InspectionState } from '../../src-shared/inspection.ts';
import type { WorkerPool } from '../pool/worker-pool.ts';
import type * as Tasks from './tasks.ts';

/** `ask` answers after this long at most, and the viewer then asks again. */
const ANSWER_MS = 250;
/** Nobody is waiting for an inspection that has not been asked about for this long. */
const ABANDONED_MS = 1500;

interface Run {
  result: Promise<Inspection>;
  secondsDone: number;
  abandonment: NodeJS.Timeout;
}

/**
 * Inspections that go on only while somebody keeps asking for them, so that a viewer who moves on, closes the window or
 * loses the connection frees the worker without a word. They run one at a time, which leaves workers for the player.
 */
export class AwaitedInspections {
  readonly #pool: WorkerPool;
  readonly #runs = new Map<string, Run>();
  #lastInLine: Promise<unknown> = Promise.resolve();

  constructor(pool: WorkerPool) {
    this.#pool = pool;
  }

  async ask(request: Tasks.InspectRequest): Promise<InspectionState> {
    const key = JSON.stringify(request);
    const run = this.#runs.get(key) ?? this.#start(key, request);
    run.abandonment.refresh();
    const forget = (): void => {
      clearTimeout(run.abandonment);
      if (this.#runs.get(key) === run) this.#runs.delete(key);
    };
    const inspection = await Promise.race([run.result, delay(ANSWER_MS, null)]).catch((error: unknown) => {
      forget();
      throw error;
    });
    if (inspection) forget();
    return { inspection, secondsDone: inspection?.duration ?? run.secondsDone };
  }

  #start(key: string, request: Tasks.InspectRequest): Run {
    const controller = new AbortController();
    const onProgress = (seconds: number): void => void (run.secondsDone = seconds);
    const abandon = (): void => {
      this.#runs.delete(key);
      controller.abort();
    };
    const run: Run = {
      result: this.#lastInLine.then(() =>
        this.#pool.client<typeof Tasks>('inspect')('inspect', request, { signal: controller.signal, onProgress }),
      ),
      secondsDone: 0,
      abandonment: setTimeout(abandon, ABANDONED_MS).unref(),
    };
    this.#lastInLine = run.result.catch(() => undefined);
    this.#runs.set(key, run);
    return run;
  }
}
