import { Problem } from '../../src-shared/problem.ts';
import { reportInternalError } from './internal-errors.ts';

const SYSTEM_CAUSES: Record<string, string> = {
  ENOENT: 'There is no such file or folder.',
  ENOTDIR: 'Part of the path is not a folder.',
  EISDIR: 'This is a folder, not a file.',
  EACCES: 'Permission was denied.',
  EPERM: 'Permission was denied.',
  EROFS: 'The drive is read-only.',
  ENOSPC: 'The disk is full.',
  SQLITE_FULL: 'The disk is full.',
  EDQUOT: 'The disk quota is used up.',
  EBUSY: 'Another program has the file open.',
  EIO: 'The drive reported an input/output error.',
  ELOOP: 'The symbolic link leads in a circle.',
  ENAMETOOLONG: 'The name is too long for this file system.',
};

/** The `code` of a system or SQLite error, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

/** What the language itself throws at a mistake in a program. `RuntimeError` is a trap in WebAssembly. */
const MISTAKE_NAMES = ['TypeError', 'RangeError', 'ReferenceError', 'SyntaxError', 'RuntimeError', 'AssertionError'];

function isMistake(error: unknown): error is Error {
  // Node throws a TypeError with this code at a path with a zero byte, which is bad input.
  return error instanceof Error && MISTAKE_NAMES.includes(error.name) && errorCode(error) !== 'ERR_INVALID_ARG_VALUE';
}

/** A `Problem` keeps no stack, so that of a programming error goes to the log from here. */
export function toProblem(error: unknown): Problem {
  if (error instanceof Problem) return error;
  if (isMistake(error)) {
    reportInternalError(error.stack ?? String(error));
    return new Problem('internal', `Evengain made a mistake of its own (${String(error)}). Its log has the details.`);
  }
  const cause = SYSTEM_CAUSES[errorCode(error) ?? ''];
  return new Problem('failed', cause ?? (error instanceof Error ? error.message : String(error)));
}

/** A sentence for the user that says what went wrong. The caller names the file. */
export function describeError(error: unknown): string {
  return toProblem(error).message;
}

/** Puts the file's name before the cause of any failure. */
export async function aboutFile<T>(path: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const problem = toProblem(error);
    throw problem.kind === 'cancelled' ? problem : new Problem(problem.kind, `${path}: ${problem.message}`);
  }
}
