import { spawnSync } from 'node:child_process';
import { closeSync, copyFileSync, existsSync, fstatSync, futimesSync, openSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Problem } from '../../../src-shared/problem.ts';
import { errorCode } from '../../base/errors.ts';
import { pathForPrograms } from '../../base/paths.ts';
import type { Intent } from '../record.ts';
import { createWithAttributes } from './linux-attributes.ts';
import { InheritedRules } from './windows-rules.ts';

// Node has no call for extended attributes or access lists. On Linux an optional package has, and otherwise each system's
// own means of copying carries them over.

function outputOf(program: string, ...args: string[]): string | null {
  const { status, stdout, stderr } = spawnSync(program, args, { encoding: 'utf8', windowsHide: true });
  return status === 0 && stderr === '' ? stdout : null;
}

/** The system's own comes first: on macOS, one from elsewhere may not know its attributes. */
function systemProgram(name: string): string {
  return [`/bin/${name}`, `/usr/bin/${name}`].find((path) => existsSync(path)) ?? name;
}

const inheritedRules = new InheritedRules((pattern) =>
  outputOf(join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'icacls.exe'), pathForPrograms(pattern)),
);

/** CopyFile takes along attributes and alternate streams. Access rules come from the folder. */
function copyOnWindows(original: string, copy: string): boolean {
  if (!inheritedRules.areAllOf(original)) return false;
  copyFileSync(original, copy);
  return true;
}

function copyAttributes(original: string, copy: string): boolean {
  if (process.platform === 'win32') return copyOnWindows(original, copy);
  if (process.platform === 'linux' && createWithAttributes(original, copy)) return true;
  const options = process.platform === 'darwin' ? ['-p'] : ['--attributes-only', '--preserve=mode,ownership,xattr'];
  return outputOf(systemProgram('cp'), ...options, original, copy) !== null;
}

/** Creates an empty file that only its owner can read. */
export function createPrivate(path: string): void {
  closeSync(openSync(path, 'wx', 0o600));
}

/**
 * Creates a file that can stand in for the original: the same mode, owner, access list and extended attributes, with
 * whatever content. Where that cannot be done, as with BusyBox or another user's file, it gives false and no file.
 */
export function createStandIn(original: string, copy: string): boolean {
  const isMade = copyAttributes(original, copy) && hasSameAccess(original, copy);
  if (!isMade) rmSync(copy, { force: true });
  return isMade;
}

export function hasSameAccess(original: string, copy: string): boolean {
  const [a, b] = [statSync(original), statSync(copy)];
  return a.mode === b.mode && a.uid === b.uid && a.gid === b.gid;
}

/** Node takes a time as a float, which misses by a fraction of a microsecond. `touch` makes it exact where it can. */
export function restoreMtime(descriptor: number, { path, mtimeNs }: Pick<Intent, 'path' | 'mtimeNs'>): void {
  const ns = BigInt(mtimeNs);
  const [seconds, fraction] = [Number(ns / 1_000_000_000n), Number(ns % 1_000_000_000n)];
  // As a date, since Node takes a negative number for the present.
  const mtime = ns < 0n ? new Date(seconds * 1000) : seconds + fraction / 1e9;
  try {
    futimesSync(descriptor, fstatSync(descriptor).atime, mtime);
  } catch (error) {
    if (errorCode(error) !== 'EPERM') throw error;
    throw new Problem('refused', "Only the file's owner can keep its modification time. Turn that setting off.");
  }
  const now = fstatSync(descriptor, { bigint: true });
  if (now.mtimeNs === ns || ns < 0n || process.platform === 'win32') return;
  const time = new Date(seconds * 1000).toISOString().replace('.000', `.${String(fraction).padStart(9, '0')}`);
  const isSameFile = statSync(path, { bigint: true, throwIfNoEntry: false })?.ino === now.ino;
  if (isSameFile) outputOf(systemProgram('touch'), '-c', '-m', '-d', time, path);
}
