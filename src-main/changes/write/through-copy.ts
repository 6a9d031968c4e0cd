import { fsyncSync, ftruncateSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { Problem } from '../../../src-shared/problem.ts';
import { Digester } from '../../base/digest.ts';
import { describeError, errorCode } from '../../base/errors.ts';
import { withFileAsync } from '../../base/file-source.ts';
import { ReadCache } from '../../base/read-cache.ts';
import type { Plan } from '../plan/plan.ts';
import type { Witness } from '../readers/witness.ts';
import type { Intent } from '../record.ts';
import { isExactlyAfter, withChange } from '../versions.ts';
import { createPrivate, createStandIn, hasSameAccess, restoreMtime } from './attributes.ts';
import { checkReadyToWrite, checkUntouched, copyRange, leftAt, syncFolder, Unsettled, withWritable } from './disk.ts';
import type { Written } from './disk.ts';
import { writeBack } from './write-back.ts';

/** What Windows and its file shares answer while a player or a virus scanner has the file open. */
const IN_USE = ['EBUSY', 'EPERM', 'EACCES'];
const RETRY_DELAYS_MS = [50, 100, 200, 400, 800];

/**
 * The hidden copy is `draft` until it is verified and synced, and `verified` only while it is being written back.
 * Neither name includes the file's own name, which may already be as long as the file system allows.
 */
export function copyPathsOf({ path, token }: Intent): { draft: string; verified: string } {
  const stem = join(dirname(path), `.evengain-${token}`);
  return { draft: `${stem}.tmp`, verified: `${stem}.new` };
}

/** Reads the original once and the copy once. Gives the copy's digest, and what has been read of it. */
function buildCopy(
  plan: Plan,
  copyPath: string,
  witness: Witness,
  isForWriteBack: boolean,
): Promise<{ digest: string; cache: ReadCache }> {
  const { intent } = plan;
  const { path, change } = intent;
  // A baker goes through the audio more than once.
  const isBake = change.steps !== 0;
  return withFileAsync(path, async (opened) => {
    const original = plan.cache.over(opened, { keepsAll: isBake });
    const result = withChange(original, change);
    const digester = new Digester();
    withWritable(copyPath, (descriptor) => {
      copyRange(result, descriptor, 0, result.size, digester);
      ftruncateSync(descriptor, result.size);
      if (change.keptMtime) restoreMtime(descriptor, { ...intent, path: copyPath });
      fsyncSync(descriptor);
    });
    const digest = digester.finish();
    const cache = new ReadCache();
    await withFileAsync(copyPath, async (copy) => {
      const file = cache.over(copy, { keepsAll: isBake || isForWriteBack });
      // The second reader comes first, so that the rehearsal finds the tags in the cache.
      await witness({ path: copyPath, file }, { path, file: original });
      if (digest !== (change.digestAfter ?? digest) || !isExactlyAfter(file, change)) {
        throw new Problem('failed', 'The new version could not be shown to undo exactly, so the file was left alone.');
      }
    });
    return { digest, cache };
  });
}

async function renameOver(plan: Plan, copyPath: string): Promise<void> {
  for (const delayMs of [0, ...RETRY_DELAYS_MS]) {
    if (delayMs > 0) await setTimeout(delayMs);
    checkReadyToWrite(plan);
    try {
      return renameSync(copyPath, plan.intent.path);
    } catch (error) {
      if (!IN_USE.includes(errorCode(error) ?? '')) throw error;
    }
  }
  throw new Problem('failed', 'The file could not be replaced. If a player has it open, close that and try again.');
}

function orUnsettled(step: () => void): void {
  try {
    step();
  } catch (error) {
    throw new Unsettled(describeError(error));
  }
}

/** Builds the new version beside the file, and lets it take the file's place only once it is verified and synced. */
export async function writeThroughCopy(plan: Plan, witness: Witness): Promise<Written> {
  const { intent } = plan;
  const { path } = intent;
  const { draft, verified } = copyPathsOf(intent);
  try {
    checkUntouched(plan);
    const isStandIn = !intent.change.keptLinks && createStandIn(path, draft);
    if (!isStandIn) createPrivate(draft);
    const { digest, cache } = await buildCopy(plan, draft, witness, !isStandIn).catch((error: unknown) => {
      checkUntouched(plan);
      throw error;
    });
    if (isStandIn && hasSameAccess(path, draft)) {
      await renameOver(plan, draft);
      const left = leftAt(path);
      orUnsettled(() => syncFolder(dirname(path)));
      return { digest, left };
    }
    if (plan.isLinked && !intent.change.keptLinks) {
      throw new Problem('refused', "The hard link cannot be broken without losing the file's owner or attributes.");
    }
    renameSync(draft, verified);
    syncFolder(dirname(path));
    checkReadyToWrite(plan);
    return { digest, left: writeBack(verified, intent, cache) };
  } catch (error) {
    if (!(error instanceof Unsettled)) {
      orUnsettled(() => [draft, verified].forEach((copy) => rmSync(copy, { force: true })));
    }
    throw error;
  }
}
