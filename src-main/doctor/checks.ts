import { Problem } from '../../src-shared/problem.ts';
import { toProblem } from '../base/errors.ts';

/** Other programs are written against this shape: add to it, but change nothing in it. */
export interface Check {
  name: string;
  /** `limited`: something is missing that Evengain can do without. `skipped`: a check that this one needs has failed. */
  result: 'ok' | 'limited' | 'failed' | 'skipped';
  detail: string;
}

/** A check gives what it found, or throws if it fails. */
export type Finding = string | { limited: string };
export type Step = [name: string, find: () => Finding | Promise<Finding>];

export function insist(holds: boolean, otherwise: string): void {
  if (!holds) throw new Problem('failed', otherwise);
}

export async function check([name, find]: Step): Promise<Check> {
  try {
    const found = await find();
    if (typeof found === 'string') return { name, result: 'ok', detail: found };
    return { name, result: 'limited', detail: found.limited };
  } catch (error) {
    const problem = toProblem(error);
    if (problem.kind === 'cancelled') throw problem;
    // The doctor has no log, and its report is where a programming error's stack is wanted.
    const stack = problem.kind === 'internal' && error instanceof Error && !(error instanceof Problem) && error.stack;
    return { name, result: 'failed', detail: stack || problem.message };
  }
}

/** Each step needs the one before it, so those after a failure are skipped. */
export async function checkInTurn(steps: Step[]): Promise<Check[]> {
  const checks: Check[] = [];
  for (const step of steps) {
    const isBlocked = checks.some(({ result }) => result === 'failed');
    checks.push(isBlocked ? { name: step[0], result: 'skipped', detail: '' } : await check(step));
  }
  return checks;
}
