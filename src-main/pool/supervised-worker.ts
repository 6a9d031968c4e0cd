import { Worker } from 'node:worker_threads';
import { cancellation, Problem, type Outcome, type ProblemData } from '../../src-shared/problem.ts';
import { toProblem } from '../base/errors.ts';
import { reportInternalError } from '../base/internal-errors.ts';
import { STALL_SECONDS } from '../base/supervision.ts';
import { CHILD_SLOTS, Control, type TaskRequest, type WorkerMessage, type WorkerSetup } from './protocol.ts';
import { StallClock } from './stall-clock.ts';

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
  #task: { onProgress: RunOptions['onProgress']; finish(outcome: Outcome<unknown>): void } | null = null;

  constructor({ entry, lowPriority, stallSeconds = STALL_SECONDS }: WorkerOptions, preload: string[] = []) {
    const workerData: WorkerSetup = { control: this.#control.buffer, lowPriority, preload };
    this.#tickMs = (stallSeconds * 1000) / TICKS_TO_STALL;
    this.#thread = new Worker(entry, { workerData, execArgv: [], resourceLimits: { maxYoungGenerationSizeMb: 8 } });
    this.#thread.on('message', (message: WorkerMessage) => {
      if ('outcome' in message) this.#task?.finish(message.outcome);
      else if ('internalError' in message) reportInternalError(message.internalError);
      else this.#task?.onProgress?.(message.progress);
    });
    this.#thread.on('error', (error) => this.#died(toProblem(error)));
    this.#thread.on('exit', (code) => this.#died({ kind: 'failed', message: `Its exit code was ${code}.` }));
    // An idle worker must not keep the program running; the watch's timer does so while there is a task.
    this.#thread.unref();
  }

  run(request: TaskRequest, { signal, onProgress }: RunOptions): Promise<Outcome<unknown>> {
    this.#control.fill(0);
    this.#thread.postMessage(request);
    const clocks = Array.from({ length: CHILD_SLOTS }, () => new StallClock());
    const timer = setInterval(() => this.#tick(clocks), this.#tickMs);
    const cancel = (): void => this.#cancel();
    signal?.addEventListener('abort', cancel);
    return new Promise((resolve) => {
      const finish = (outcome: Outcome<unknown>): void => {
        clearInterval(timer);
        signal?.removeEventListener('abort', cancel);
        this.#task = null;
        resolve(outcome);
      };
      this.#task = { onProgress, finish };
    });
  }

  async stop(): Promise<void> {
    this.#cancel();
    this.#task?.finish({ ok: false, problem: cancellation() });
    await this.#thread.terminate();
  }

  #cancel(): void {
    Atomics.store(this.#control, Control.cancelled, 1);
    for (let slot = 0; slot < CHILD_SLOTS; slot++) this.#kill(slot);
  }

  #tick(clocks: StallClock[]): void {
    // A child may have been started just after the task was cancelled.
    if (Atomics.load(this.#control, Control.cancelled) === 1) return this.#cancel();
    clocks.forEach((clock, slot) => {
      const heard = Atomics.exchange(this.#control, Control.heard(slot), 0) === 1;
      const pid = Atomics.load(this.#control, Control.pid(slot));
      if (heard || pid === 0) return clock.reset();
      clock.addSilence(this.#tickMs, pid, Atomics.load(this.#control, Control.threadId));
      if (clock.silentMs < TICKS_TO_STALL * this.#tickMs) return;
      Atomics.store(this.#control, Control.stalled(slot), 1);
      this.#kill(slot);
    });
  }

  #kill(slot: number): void {
    const pid = Atomics.load(this.#control, Control.pid(slot));
    try {
      if (pid > 0) process.kill(pid, 'SIGKILL');
    } catch {
      // The child has ended already.
    }
  }

  #died({ kind, message }: ProblemData): void {
    if (!this.alive) return;
    this.alive = false;
    this.#cancel();
    const problem = new Problem(kind, `The worker that handled this file stopped unexpectedly. ${message}`);
    this.#task?.finish({ ok: false, problem });
  }
}
