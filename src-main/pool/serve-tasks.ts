import { readlinkSync } from 'node:fs';
import { constants, setPriority } from 'node:os';
import { parentPort, workerData } from 'node:worker_threads';
import { toProblem } from '../base/errors.ts';
import { onInternalError } from '../base/internal-errors.ts';
import type { ChildWatch, TaskContext } from '../base/supervision.ts';
import { CHILD_SLOTS, Control, type TaskRequest, type WorkerMessage, type WorkerSetup } from './protocol.ts';

type Task = (input: unknown, context: TaskContext) => unknown;

function lowerPriority(pid: number): void {
  try {
    setPriority(pid, constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // The process has ended already, or its priority is lower still.
  }
}

/** 0 on a system without Linux's `/proc`. */
function linuxThreadId(): number {
  try {
    return Number(readlinkSync('/proc/thread-self').split('/').at(-1));
  } catch {
    return 0;
  }
}

function watchChild(control: Int32Array, pid: number): ChildWatch {
  let slot = 0;
  while (Atomics.load(control, Control.pid(slot)) !== 0) {
    if (++slot === CHILD_SLOTS) throw new Error(`A task may watch only ${CHILD_SLOTS} programs at a time.`);
  }
  const heard = (): void => void Atomics.store(control, Control.heard(slot), 1);
  heard();
  Atomics.store(control, Control.stalled(slot), 0);
  Atomics.store(control, Control.pid(slot), pid);
  return {
    heard,
    release() {
      Atomics.compareExchange(control, Control.pid(slot), pid, 0);
      return { stalled: Atomics.load(control, Control.stalled(slot)) === 1 };
    },
  };
}

/** The worker's side of the pool. Each room is a module whose exports are tasks, loaded when first asked for. */
export function serveTasks(rooms: Record<string, () => Promise<object>>): void {
  const setup = workerData as WorkerSetup;
  const control = new Int32Array(setup.control);
  const post = (message: WorkerMessage): void => parentPort?.postMessage(message);
  const threadId = linuxThreadId();
  onInternalError((internalError) => post({ internalError }));

  // Only Linux keeps a priority for each thread, which children inherit. Elsewhere this would slow the window too.
  const perThread = process.platform === 'linux';
  if (setup.lowPriority && perThread) lowerPriority(0);

  const context: TaskContext = {
    isCancelled: () => Atomics.load(control, Control.cancelled) === 1,
    progress: (progress) => post({ progress }),
    watchChild(pid) {
      if (setup.lowPriority && !perThread) lowerPriority(pid);
      Atomics.store(control, Control.threadId, threadId);
      return watchChild(control, pid);
    },
  };

  async function run({ room, name, input }: TaskRequest): Promise<void> {
    try {
      const task = ((await rooms[room]?.()) as Record<string, Task> | undefined)?.[name];
      if (!task) throw new Error(`There is no task ${name} in ${room}.`);
      post({ outcome: { ok: true, value: await task(input, context) } });
    } catch (error) {
      post({ outcome: { ok: false, problem: toProblem(error).toJSON() } });
    }
  }

  // A room that fails to load says so to the task that needs it.
  for (const room of setup.preload) rooms[room]?.().catch(() => undefined);
  parentPort?.on('message', (request: TaskRequest) => void run(request));
}
