import { readdirSync, readFileSync } from 'node:fs';
import { cpus } from 'node:os';

/** Linux states CPU time in hundredths of a second to every program. */
const MS_PER_CPU_TICK = 10;
/** With less idle time than this share of one core, a computer is too busy to run a program of low priority. */
const LEAST_IDLE_SHARE = 0.1;
/** Time on such a computer counts for this much, so that a decoder that does hang is still ended in half an hour. */
const BUSY_TIME_WEIGHT = 1 / 30;

interface Thread {
  isRunnable: boolean;
  cpuMs: number;
}

/** Fields 3, 14 and 15 of `stat` in proc(5). Field 2 is the program's name, which may hold spaces and brackets. */
function threadAt(folder: string): Thread {
  const fields = readFileSync(`${folder}/stat`, 'latin1').split(') ').at(-1)!.split(' ');
  return { isRunnable: fields[0] === 'R', cpuMs: (Number(fields[11]) + Number(fields[12])) * MS_PER_CPU_TICK };
}

/** The threads of a child and of the worker that reads from it. Null where the system does not show them. */
function threadsOf(pid: number, workerThreadId: number): Thread[] | null {
  if (workerThreadId === 0) return null;
  try {
    const folders = readdirSync(`/proc/${pid}/task`).map((id) => `/proc/${pid}/task/${id}`);
    return [...folders, `/proc/self/task/${workerThreadId}`].map(threadAt);
  } catch {
    return null;
  }
}

/**
 * Times the silence of one child, leaving out the time for which it or its worker was waiting for a CPU. Both run at low
 * priority, so on a busy computer that wait can last minutes.
 */
export class StallClock {
  silentMs = 0;
  #cpuMs: number | undefined;
  #idleMs: number | undefined;

  reset(): void {
    this.silentMs = 0;
    this.#cpuMs = this.#idleMs = undefined;
  }

  /** `workerThreadId` is Linux's number for the worker's thread, and 0 on other systems. */
  addSilence(tickMs: number, pid: number, workerThreadId: number): void {
    const threads = threadsOf(pid, workerThreadId);
    this.silentMs += threads ? this.#byThreads(threads, tickMs) : this.#byIdleTime(tickMs);
  }

  /** Threads that want a CPU are charged only for the time that they got, which still catches an endless loop. */
  #byThreads(threads: Thread[], tickMs: number): number {
    const cpuMs = threads.reduce((sum, thread) => sum + thread.cpuMs, 0);
    const usedMs = Math.max(0, cpuMs - (this.#cpuMs ?? cpuMs));
    this.#cpuMs = cpuMs;
    return threads.some((thread) => thread.isRunnable) ? Math.min(tickMs, usedMs) : tickMs;
  }

  #byIdleTime(tickMs: number): number {
    const idleMs = cpus().reduce((sum, { times }) => sum + times.idle, 0);
    const wasBusy = idleMs - (this.#idleMs ?? -Infinity) < LEAST_IDLE_SHARE * tickMs;
    this.#idleMs = idleMs;
    return wasBusy ? BUSY_TIME_WEIGHT * tickMs : tickMs;
  }
}
