import { closeSync, fsyncSync, openSync, realpathSync, statSync, writeSync } from 'node:fs';
import { Problem } from '../../../src-shared/problem.ts';
import { chunksOf, type ByteSource } from '../../base/byte-source.ts';
import { errorCode } from '../../base/errors.ts';
import { stampOf } from '../../base/stamp.ts';
import type { Plan } from '../plan/plan.ts';
import { differsAtMostInStatus } from '../plan/subject.ts';

/** A write failed and could not be taken back on the spot. Every other error leaves the file as it was. */
export class Unsettled extends Error {}

export function changedMeanwhile(): Problem {
  return new Problem('failed', 'Another program changed the file while it was being written. Its version was kept.');
}

/** Throws unless the path still leads to the very file that the plan was made from. */
export function checkUntouched({ intent, stamp, isLinked }: Plan): void {
  const now = stampOf(statSync(intent.path));
  // Replacing another of a file's names changes its status.
  const isSame = isLinked ? differsAtMostInStatus(stamp, now) : stamp === now;
  if (!isSame || inodeAt(intent.path) !== intent.inode) throw changedMeanwhile();
}

/** For a look at a file that may well be gone or unreadable. */
export function orNull<T>(look: () => T): T | null {
  try {
    return look();
  } catch {
    return null;
  }
}

/** False also for a name that has only changed its case, or has become a link, although it still opens. */
export function isRealName(path: string): boolean {
  return orNull(() => realpathSync.native(path)) === path;
}

export function inodeAt(path: string): string {
  return String(statSync(path, { bigint: true }).ino);
}

export function withWritable<T>(path: string, use: (descriptor: number) => T): T {
  const descriptor = openSync(path, 'r+');
  try {
    return use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

export function writeAt(descriptor: number, bytes: Uint8Array, offset: number): void {
  for (let done = 0; done < bytes.length;) {
    done += writeSync(descriptor, bytes, done, bytes.length - done, offset + done);
  }
}

export function copyRange(source: ByteSource, descriptor: number, start: number, end: number): void {
  let offset = start;
  for (const chunk of chunksOf(source, start, end)) {
    writeAt(descriptor, chunk, offset);
    offset += chunk.length;
  }
  if (offset < end) throw changedMeanwhile();
}

/** Makes a rename or a removal durable. Windows and some network file systems have no such call. */
export function syncFolder(folder: string): void {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(folder, 'r');
    fsyncSync(descriptor);
  } catch (error) {
    if (errorCode(error) === 'EIO') throw error;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
