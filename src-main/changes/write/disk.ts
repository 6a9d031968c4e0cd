import { closeSync, fstatSync, fsyncSync, openSync, statSync, writeSync, type Stats } from 'node:fs';
import { Problem } from '../../../src-shared/problem.ts';
import { isOpenForWriting } from '../../arrival/writers.ts';
import { chunksOf, type ByteSource } from '../../base/byte-source.ts';
import type { Digester } from '../../base/digest.ts';
import { errorCode } from '../../base/errors.ts';
import { descriptorSource, withFile } from '../../base/file-source.ts';
import { realPath } from '../../base/real-path.ts';
import { stampOf, stampToKeep } from '../../base/stamp.ts';
import { fits } from '../patches.ts';
import type { Plan } from '../plan/plan.ts';
import { differsAtMostInStatus } from '../plan/subject.ts';
import { isExactlyBefore } from '../versions.ts';

/** A file as a write left it. */
export interface Left {
  inode: string;
  stats: Stats;
  stamp: string;
}

export interface Written {
  digest: string | undefined;
  /** As it was right after the last change to it, before any wait in which another program might change it too. */
  left: Left | null;
}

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

/** The last check before the file itself changes. It also covers what a stamp cannot show. */
export function checkReadyToWrite(plan: Plan): void {
  const { intent, stamp, hasSureStamp, isLinked, yieldsToWriters } = plan;
  const isInDoubt = !hasSureStamp || (isLinked && stampOf(statSync(intent.path)) !== stamp);
  if (isInDoubt && !withFile(intent.path, (file) => isExactlyBefore(file, intent.change))) throw changedMeanwhile();
  if (yieldsToWriters && isOpenForWriting(intent.path, statSync(intent.path), { afresh: true }))
    throw new OpenElsewhere();
  checkUntouched(plan);
}

/**
 * For a file that was just found ready, and then opened for writing. That alone may move its change time: macOS adds the
 * attribute `com.apple.provenance` the first time. Then the bytes have to show that no other program moved it. On macOS,
 * where that happens to every file, it is the bytes that the plan rests on, and elsewhere all of them.
 */
export function checkOpened({ intent: { inode, change }, stamp, cache }: Plan, descriptor: number): void {
  const now = stampOf(fstatSync(descriptor));
  if (String(fstatSync(descriptor, { bigint: true }).ino) !== inode) throw changedMeanwhile();
  if (now === stamp) return;
  const file = descriptorSource(descriptor);
  const hasSameBytes = (): boolean =>
    process.platform === 'darwin'
      ? cache.agreesWith(file) && fits(file, change.patches)
      : isExactlyBefore(file, change);
  if (!differsAtMostInStatus(stamp, now) || !hasSameBytes()) throw changedMeanwhile();
}

/** Null if the file is gone already. */
export function leftAt(path: string): Left | null {
  return orNull(() => {
    const stats = statSync(path);
    return { inode: inodeAt(path), stats, stamp: stampToKeep(stats) };
  });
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
  return orNull(() => realPath(path)) === path;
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

export function copyRange(
  source: ByteSource,
  descriptor: number,
  start: number,
  end: number,
  digester?: Digester,
): void {
  let offset = start;
  for (const chunk of chunksOf(source, start, end)) {
    writeAt(descriptor, chunk, offset);
    digester?.add(chunk);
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
