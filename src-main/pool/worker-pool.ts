import { cancellation, unwrap } from '../../src-shared/problem.ts';
import { SupervisedWorker, type RunOptions, type WorkerOptions } from './supervised-worker.ts';

type Task = (input: never, context: never) => unknown;

/** Runs the tasks that one module exports, with their types. */
export type TaskClient<Tasks extends Record<keyof Tasks, Task>> = <Name extends keyof Tasks & string>(
  name: Name,
  input: Parameters<Tasks[Name]>[0],
  options?: RunOptions,
) => Promise<Awaited<ReturnType<Tasks[Name]>>>;

/** Long-lived threads, started when first needed, that take tasks in the order in which they come. */
export class WorkerPool {
  #size: number;
  readonly #options: WorkerOptions;
  readonly #busy = new Set<SupervisedWorker>();
  #idle: SupervisedWorker[] = [];
  readonly #waiting: (() => void)[] = [];
  #closed = false;

  constructor(size: number, options: WorkerOptions) {
    this.#size = size;
    this.#options = options;
  }

  /** `room` names a module in `worker/main.ts`; pass `typeof` that module. */
  client<Tasks extends Record<keyof Tasks, Task>>(room: string): TaskClient<Tasks> {
    return (async (name, input, options = {}) => {
      const worker = await this.#acquire(options.signal);
      try {
        if (options.signal?.aborted) throw cancellation();
        return unwrap(await worker.run({ room, name, input }, options));
      } finally {
        this.#release(worker);
      }
    }) as TaskClient<Tasks>;
  }

  /** Starts workers before there is a task for them, and has them load these rooms. */
  prepare(rooms: string[], count: number): void {
    while (this.#idle.length + this.#busy.size < Math.min(count, this.#size)) {
      this.#idle.push(new SupervisedWorker(this.#options, rooms));
    }
  }

  /** Each job limits how many tasks it has under way, so the pool need only be large enough for the widest. */
  growTo(size: number): void {
    this.#size = Math.max(this.#size, size);
  }

  async close(): Promise<void> {
    this.#closed = true;
    for (const wake of this.#waiting.splice(0)) wake();
    await Promise.all([...this.#busy, ...this.#idle].map((worker) => worker.stop()));
  }

  #acquire(signal: AbortSignal | undefined): Promise<SupervisedWorker> {
    return new Promise((resolve, reject) => {
      const take = (): void => {
        if (this.#closed || signal?.aborted) return reject(cancellation());
        this.#idle = this.#idle.filter((worker) => worker.alive);
        const worker = this.#idle.pop() ?? new SupervisedWorker(this.#options);
        this.#busy.add(worker);
        resolve(worker);
      };
      if (this.#busy.size < this.#size) take();
      else this.#waiting.push(take);
    });
  }

  #release(worker: SupervisedWorker): void {
    this.#busy.delete(worker);
    this.#idle.push(worker);
    while (this.#busy.size < this.#size && this.#waiting.length > 0) this.#waiting.shift()?.();
  }
}
