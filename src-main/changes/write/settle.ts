import { existsSync, readdirSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { withFile } from '../../base/file-source.ts';
import { readStoredGain } from '../../tags/stored-gain.ts';
import type { Intent } from '../record.ts';
import { hasGainOf, isExactlyAfter, isExactlyBefore } from '../versions.ts';
import { withWritable } from './disk.ts';
import { rollBack } from './in-place.ts';
import { copyPathsOf } from './through-copy.ts';
import { resumeWriteBack } from './write-back.ts';

function holdsChange({ path, change }: Intent): boolean {
  return withFile(path, (file) => {
    if (isExactlyBefore(file, change)) return false;
    if (isExactlyAfter(file, change)) return true;
    // Another program has edited the file since, and may have started from either version.
    return hasGainOf(readStoredGain(file, change.format).fields, change, 'fieldsAfter');
  });
}

/**
 * Makes the file of an interrupted write wholly old or wholly new, clears up, and tells whether the write counts.
 * Throws if that cannot be done now, as when the drive is unplugged. It can itself be interrupted and run again.
 */
export function settle(intent: Intent): boolean {
  const { path, token, change } = intent;
  const { draft, verified } = copyPathsOf(intent);
  if (!existsSync(path)) {
    // An unplugged drive leaves no folder, or an empty one.
    if (readdirSync(dirname(path)).length === 0) throw new Error('Its folder is empty.');
    const wasUnmade = existsSync(draft);
    rmSync(draft, { force: true });
    if (existsSync(verified)) throw new Error(`It was moved while half written. Its whole new version is ${verified}.`);
    // The file was moved or deleted. Whichever way the write went, the change stays on record for undo to judge.
    return !wasUnmade && intent.undoes === undefined;
  }
  if (token !== null) {
    rmSync(draft, { force: true });
    if (existsSync(verified)) resumeWriteBack(verified, intent);
  } else if (!withFile(path, (file) => isExactlyBefore(file, change))) {
    // Even a complete write is rolled back, since no second reader may have seen it.
    if (withWritable(path, (descriptor) => rollBack(descriptor, intent))) return false;
  }
  return holdsChange(intent);
}
