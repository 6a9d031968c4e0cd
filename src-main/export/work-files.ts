// A copy is built under a hidden name beside its place, and gets its own name only when it is whole.
import { randomBytes } from 'node:crypto';
import { linkSync, lstatSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { errorCode } from '../base/errors.ts';

const WORK_NAME = /^\.evengain-export-(\d+)-[\da-f]+\.part$/;

export function workPathBeside(output: string): string {
  return join(dirname(output), `.evengain-export-${process.pid}-${randomBytes(6).toString('hex')}.part`);
}

export function removeQuietly(path: string): void {
  try {
    rmSync(path, { force: true });
  } catch {
    // The folder is gone or read-only, which has been reported as the failure.
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

/** Removes what an export left in a folder when it was killed, or when the power failed. */
export function sweepWorkFiles(folder: string): void {
  for (const name of readdirSync(folder)) {
    const pid = WORK_NAME.exec(name)?.[1];
    if (pid !== undefined && !isRunning(Number(pid))) removeQuietly(join(folder, name));
  }
}

/** False if the name is taken. A link is the one way to claim a name atomically, but FAT and some shares have none. */
export function nameIfFree(workPath: string, output: string): boolean {
  try {
    linkSync(workPath, output);
  } catch {
    if (lstatSync(output, { throwIfNoEntry: false })) return false;
    renameSync(workPath, output);
  }
  return true;
}
