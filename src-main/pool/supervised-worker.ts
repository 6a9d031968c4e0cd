import { Worker } from 'node:worker_threads';
import { cancellation, Problem, type Outcome } from '../../src-shared/problem.ts';
import { describeError } from '../base/errors.ts';
import { STALL_SECONDS } from '../base/supervision.ts';
import { CHILD_SLOTS, Control, type TaskRequest, type WorkerMessage, type WorkerSetup } from './protocol.ts';

export interface WorkerOptions {
  entry: string;
  lowPriority: boolean;
  stallSeconds?: number;
}

export interface RunOptions {
  /** Tells the task to stop, and ends its children. A task that must not be cut short is run without one. */
  signal?: AbortSignal;
  onProgress?(value: unknown): void;
}

/** Silence is counted in ticks and not by the clock, so that a computer that slept does not find every decoder dead. */
const TICKS_TO_STALL = 60;

/** One thread that runs one task at a time, and the watch over that task's child processes. */
export class SupervisedWorker {
  alive = true;
  readonly #thread: Worker;
  readonly #control = new Int32Array(new SharedArrayBuffer(Control.words * 4));
  readonly #tickMs: number;
  #task: { onProgress: RunOptions['onProgress']; settle(outcome: Outcome<unknown>): void } | null = null;

  constructor({ entry, lowPriority, stallSeconds = STALL_SECONDS }: WorkerOptions, preload: string[] = []) {
    const workerData: WorkerSetup = { control: this.#control.buffer, lowPriority, preload };
    this.#tickMs = (stallSeconds * 1000) / TICKS_TO_STALL;
    this.#thread = new Worker(entry, { workerData, execArgv: [], resourceLimits: { maxYoungGenerationSizeMb: 8 } });
    this.#thread.on('message', (message: WorkerMessage) => {
      if ('outcome' in message) this.#task?.settle(message.outcome);
      else this.#task?.onProgress?.(message.progress);
    });
    this.#thread.on('error', (error) => this.#died(describeError(error)));
    this.#thread.on('exit', (code) => this.#died(`exit code ${code}`));
    // An idle worker must not keep the program running; the watch's timer does so while there is a task.
    this.#thread.unref();
  }

  run(request: TaskRequest, { signal, onProgress }: RunOptions): Promise<Outcome<unknown>> {
    this.#control.fill(0);
    this.#thread.postMessage(request);
    const silentTicks = new Array<number>(CHILD_SLOTS).fill(0);
    const timer = setInterval(() => this.#tick(silentTicks), this.#tickMs);
    const cancel = (): void => this.#cancel();
    signal?.addEventListener('abort', cancel);
    return new Promise((resolve) => {
      const settle = (outcome: Outcome<unknown>): void => {
        clearInterval(timer);
        signal?.removeEventListener('abort', cancel);
        this.#task = null;
        resolve(outcome);
      };
      this.#task = { onProgress, settle };
    });
  }

  async stop(): Promise<void> {
    this.#cancel();
    this.#task?.settle({ ok: false, problem: cancellation() });
    await this.#thread.terminate();
  }

  #cancel(): void {
    Atomics.store(this.#control, Control.cancelled, 1);
    for (let slot = 0; slot < CHILD_SLOTS; slot++) this.#kill(slot);
  }

  #tick(silentTicks: number[]): void {
    // A child may have been started just after the task was cancelled.
    if (Atomics.load(this.#control, Control.cancelled) === 1) return this.#cancel();
    silentTicks.forEach((ticks, slot) => {
      const heard = Atomics.exchange(this.#control, Control.heard(slot), 0) === 1;
      const idle = Atomics.load(this.#control, Control.pid(slot)) === 0;
      silentTicks[slot] = heard || idle ? 0 : ticks + 1;
      if (silentTicks[slot] < TICKS_TO_STALL) return;
      Atomics.store(this.#control, Control.stalled(slot), 1);
      this.#kill(slot);
    });
  }

  #kill(slot: number): void {
    const pid = Atomics.load(this.#control, Control.pid(slot));
    try {
      if (pid > 0) process.kill(pid, 'SIGKILL');
    } catch {
      // It has ended already.
    }
  }

  #died(cause: string): void {
    if (!this.alive) return;
    this.alive = false;
    this.#cancel();
    const problem = new Problem('failed', `The worker that handled this file stopped unexpectedly (${cause}).`);
    this.#task?.settle({ ok: false, problem });
  }
}
