import { closeSync, fsyncSync, openSync } from 'node:fs';
import { Problem } from '../../../src-shared/problem.ts';
import { describeError } from '../../base/errors.ts';
import { descriptorSource } from '../../base/file-source.ts';
import { ReadCache } from '../../base/read-cache.ts';
import { spliced } from '../../tags/edit/splices.ts';
import { patched } from '../patches.ts';
import type { Plan } from '../plan/plan.ts';
import type { Witness } from '../readers/witness.ts';
import type { Intent } from '../record.ts';
import { holdsPatches, isBlend, isExactlyBefore, withoutChange } from '../versions.ts';
import { restoreMtime } from './attributes.ts';
import { changedMeanwhile, checkOpened, checkReadyToWrite, leftAt, Unsettled, writeAt, type Written } from './disk.ts';

/** Puts the original bytes back, however much of the write was made. False if someone else has changed the file too. */
export function rollBack(descriptor: number, intent: Intent): boolean {
  const { change } = intent;
  const file = descriptorSource(descriptor);
  const found = change.patches.map((patch) => ({ ...patch, now: file.read(patch.offset, patch.before.length) }));
  const isOurs = found.every(({ now, before, after }) => isBlend(now, before, after));
  // Bytes that were added at the end, as by a download that is still running, are no obstacle.
  const start = { ...withoutChange(file, change), size: Math.min(file.size, change.size) };
  if (!isOurs || !isExactlyBefore(start, change)) return false;
  for (const { offset, now, before } of found) if (!now.equals(before)) writeAt(descriptor, before, offset);
  try {
    restoreMtime(descriptor, intent);
  } catch (error) {
    // Another user's file gets its bytes back, if not its time.
    if (!(error instanceof Problem)) throw error;
  }
  fsyncSync(descriptor);
  return true;
}

function isRolledBack(descriptor: number, intent: Intent): boolean {
  try {
    return rollBack(descriptor, intent);
  } catch {
    return false;
  }
}

/** For patches that move nothing. Until it returns, the journal's intent is what makes a torn write harmless. */
export async function writeInPlace(plan: Plan, witness: Witness): Promise<Written> {
  const { intent } = plan;
  const { path, change } = intent;
  checkReadyToWrite(plan);
  const descriptor = openSync(path, 'r+');
  try {
    checkOpened(plan, descriptor);
    // Setting the time before the write shows whether that is allowed, while the file still has its own.
    if (change.keptMtime) restoreMtime(descriptor, intent);
    try {
      for (const { offset, after } of change.patches) writeAt(descriptor, after, offset);
      if (change.keptMtime) restoreMtime(descriptor, intent);
      const left = leftAt(path);
      const opened = descriptorSource(descriptor);
      if (!holdsPatches(new ReadCache().over(opened), change) || left?.inode !== intent.inode) throw changedMeanwhile();
      // The patches have just been read back, and the rest of the tags is as it was read for the plan.
      const file = patched(spliced(plan.cache.over(opened), plan.masks), change.patches);
      await witness({ path, file }, { path: null, file: withoutChange(file, change) });
      fsyncSync(descriptor);
      return { digest: change.digestAfter, left };
    } catch (error) {
      throw isRolledBack(descriptor, intent) ? error : new Unsettled(describeError(error));
    }
  } finally {
    closeSync(descriptor);
  }
}
