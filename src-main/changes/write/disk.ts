import { closeSync, fsyncSync, openSync, realpathSync, statSync, writeSync } from 'node:fs';
import { Problem } from '../../../src-shared/problem.ts';
import { isOpenForWriting, sweepWriters } from '../../arrival/writers.ts';
import { chunksOf, type ByteSource } from '../../base/byte-source.ts';
import { errorCode } from '../../base/errors.ts';
import { withFile } from '../../base/file-source.ts';
import { stampOf } from '../../base/stamp.ts';
import type { Plan } from '../plan/plan.ts';
import { differsAtMostInStatus } from '../plan/subject.ts';
import type { Intent } from '../record.ts';
import { isExactlyBefore } from '../versions.ts';

/** A write failed and could not be taken back on the spot. Every other error leaves the file as it was. */
export class Unsettled extends Error {}

/** The write was not begun, because another program has the file open for writing. */
export class OpenElsewhere extends Error {}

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

/** Moving a file's bytes would cut a writer off, so that takes a new sweep wherever one is cheap. */
function hasWriter({ path, token }: Intent): boolean {
  const stats = statSync(path);
  if (token !== null && process.platform === 'linux') return sweepWriters()(path, stats);
  return isOpenForWriting(path, stats, { afresh: true });
}

/** The last check before the file itself changes. It also covers what a stamp cannot show. */
export function checkReadyToWrite(plan: Plan): void {
  const { intent, hasSureStamp, yieldsToWriters } = plan;
  if (!hasSureStamp && !withFile(intent.path, (file) => isExactlyBefore(file, intent.change))) throw changedMeanwhile();
  if (yieldsToWriters && hasWriter(intent)) throw new OpenElsewhere();
  checkUntouched(plan);
}

/** Gives null in place of an error, for a look at a file that may well be gone or unreadable. */
export function orNull<T>(look: () => T): T | null {
  try {
    return look();
  } catch {
    return null;
  }
}

/** Whether the path leads to a file, and through no symbolic link. */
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
