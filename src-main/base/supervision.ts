/**
 * A worker may block while it reads from a child process, so another thread watches that child for it: it ends the
 * child when the task is cancelled, when the worker dies, and when nothing has been heard for too long.
 */
export interface ChildWatch {
  /** Call whenever the child yields data. This is one store to shared memory. */
  heard(): void;
  /** Stops watching, and tells whether the watcher ended the child for its silence. */
  release(): { stalled: boolean };
}

/** What a task gets from the pool that runs it. */
export interface TaskContext {
  /** Readable at any time, even from synchronous loops. */
  isCancelled(): boolean;
  /** Also lowers the child's priority to that of the pool. A task may have three children at a time. */
  watchChild(pid: number): ChildWatch;
  /** Hands a value to the caller's `onProgress`. */
  progress(value: unknown): void;
}

const PROGRESS_INTERVAL_MS = 250;

/** Reports progress like `context.progress`, but drops all except a few calls a second. */
export function sparseProgress(context: TaskContext): (value: unknown) => void {
  let nextMs = 0;
  return (value) => {
    if (performance.now() < nextMs) return;
    nextMs = performance.now() + PROGRESS_INTERVAL_MS;
    context.progress(value);
  };
}

/** A decoder that yields nothing for this long is ended. Time that it spends waiting for a CPU does not count. */
export const STALL_SECONDS = 60;
