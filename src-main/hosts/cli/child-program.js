// Plain JavaScript, since it also runs before anything is built, on a Node that cannot read TypeScript.
import { spawn } from 'node:child_process';

/** @typedef {{ status: number | null, signal: NodeJS.Signals | null, stoppedBy: NodeJS.Signals | null }} Ending */

/** @type {NodeJS.Signals[]} */
export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/**
 * Runs a program in this one's place, on the same terminal, and passes on requests to stop.
 * @param {string} program
 * @param {string[]} args
 * @param {import('node:child_process').SpawnOptions} [options]
 * @returns {Promise<Ending>} Rejects if the program cannot be started.
 */
export function runInPlace(program, args, options) {
  const child = spawn(program, args, { stdio: 'inherit', ...options });
  /** @type {NodeJS.Signals | null} */
  let stoppedBy = null;
  const passOn = (/** @type {NodeJS.Signals} */ signal) => {
    // A terminal signals the child as well, which would take a copy of its Ctrl-C for an impatient second one.
    // On Windows the console tells every process, and `kill` would end the child on the spot.
    if (!stoppedBy && process.platform !== 'win32') child.kill('SIGTERM');
    stoppedBy = signal;
  };
  for (const signal of STOP_SIGNALS) process.on(signal, passOn);
  return new Promise((resolve, reject) => {
    child.on('error', reject).on('exit', (status, signal) => resolve({ status, signal, stoppedBy }));
  }).finally(() => STOP_SIGNALS.forEach((signal) => process.off(signal, passOn)));
}

/**
 * Ends this program as the other one ended.
 * @param {Ending} ending
 */
export function endLike({ status, signal, stoppedBy }) {
  process.exitCode = status ?? 1;
  if (signal) process.kill(process.pid, stoppedBy ?? signal);
}
