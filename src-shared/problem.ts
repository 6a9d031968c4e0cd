/**
 * - `usage`: the request itself is wrong.
 * - `refused`: Evengain could go on, but will not, to keep a file safe or to stay within a limit.
 * - `no-audio`: a sound container that holds no audio, such as a silent video.
 * - `no-decoder`: there is no usable ffmpeg.
 * - `internal`: a mistake in Evengain itself, which says nothing about the file or the request. The log has its stack.
 */
export type ProblemKind =
  'usage' | 'not-found' | 'refused' | 'no-audio' | 'no-decoder' | 'cancelled' | 'failed' | 'internal';

/** The one shape of error, which crosses threads, HTTP and IPC as `{ kind, message }`. The message is for the user. */
export class Problem extends Error {
  readonly kind: ProblemKind;

  constructor(kind: ProblemKind, message: string) {
    super(message);
    this.kind = kind;
  }

  toJSON(): ProblemData {
    return { kind: this.kind, message: this.message };
  }
}

export interface ProblemData {
  kind: ProblemKind;
  message: string;
}

/** A result in transit, since exceptions lose their kind on the way. */
export type Outcome<T> = { ok: true; value: T } | { ok: false; problem: ProblemData };

export function unwrap<T>(outcome: Outcome<T>): T {
  if (outcome.ok) return outcome.value;
  throw new Problem(outcome.problem.kind, outcome.problem.message);
}

export function cancellation(): Problem {
  return new Problem('cancelled', 'Cancelled.');
}
