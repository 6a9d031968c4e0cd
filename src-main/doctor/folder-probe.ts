import { existsSync, fsyncSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { describeError } from '../base/errors.ts';
import { realPath } from '../base/real-path.ts';
import { isStampTrusted, stampOf } from '../base/stamp.ts';
import { createStandIn, restoreMtime } from '../changes/write/attributes.ts';
import { inodeAt, syncFolder, withWritable, writeAt } from '../changes/write/disk.ts';
import { check, insist, type Check, type Finding } from './checks.ts';

const CONTENT = 'The original text.';
/** An even second, which FAT can hold too. */
const OLD_MTIME_NS = 1_000_000_000n * 1_000_000_000n;
/** Longer than a tick of the clock that Linux and Windows stamp files with. */
const CLOCK_TICK_MS = 30;

const overwrite = (path: string): void => withWritable(path, (file) => writeAt(file, Buffer.from('replaced'), 4));

function setOldMtime(path: string): void {
  withWritable(path, (file) => restoreMtime(file, { path, mtimeNs: String(OLD_MTIME_NS) }));
}

function writeInPlace(path: string): Finding {
  const inode = inodeAt(path);
  overwrite(path);
  insist(readFileSync(path, 'utf8') === 'The replaced text.', 'The file does not read back as it was written.');
  insist(inodeAt(path) === inode, 'The file gets a new number when it is written, as if it had been replaced.');
  return 'Bytes change where they are, and read back.';
}

function sync(path: string): Finding {
  withWritable(path, fsyncSync);
  syncFolder(dirname(path));
  return 'The drive accepts the request to store a write.';
}

function renameOver(path: string): Finding {
  const copy = `${path}.new`;
  writeFileSync(copy, 'A new version.');
  renameSync(copy, path);
  insist(readFileSync(path, 'utf8') === 'A new version.' && !existsSync(copy), 'The file was not replaced.');
  return "A copy can take a file's place.";
}

function keepTime(path: string): Finding {
  const limited = 'The setting that keeps modification times cannot work here.';
  try {
    setOldMtime(path);
  } catch (error) {
    return { limited: `${limited} ${describeError(error)}` };
  }
  return statSync(path, { bigint: true }).mtimeNs === OLD_MTIME_NS ? 'A modification time can be kept.' : { limited };
}

function keepAttributes(path: string): Finding {
  if (createStandIn(path, `${path}.new`)) return "A copy can be given a file's owner, mode and attributes.";
  return { limited: "A copy cannot be given a file's attributes, so new versions are written back, which is slower." };
}

/** Changes the file as a tagger does that hides its work: to the same size, and with the old modification time. */
async function trustStamps(path: string): Promise<Finding> {
  const limited = 'Times do not prove a file unchanged here, so files are read once more before they are written.';
  try {
    setOldMtime(path);
  } catch {
    return isStampTrusted(path, statSync(path)) ? 'No program can hide a change by setting a time.' : { limited };
  }
  const before = statSync(path);
  if (!isStampTrusted(path, before)) return { limited };
  // A clock that counts whole seconds needs a whole one to move.
  await setTimeout(before.ctimeMs % 1000 === 0 ? 1000 + CLOCK_TICK_MS : CLOCK_TICK_MS);
  overwrite(path);
  setOldMtime(path);
  const isNoticed = stampOf(statSync(path)) !== stampOf(before);
  insist(isNoticed, "Evengain trusts this drive's change times, but a change to a file left them as they were.");
  return 'A change shows even if the modification time is set back.';
}

function findRealPath(path: string): Finding {
  const real = realPath(path);
  insist(inodeAt(real) === inodeAt(path) && realPath(real) === real, `${real} is not a steady name for ${path}.`);
  return `The folder is ${dirname(dirname(real))}.`;
}

const PROBES: Record<string, (path: string) => Finding | Promise<Finding>> = {
  'Write in place': writeInPlace,
  Sync: sync,
  'Rename over': renameOver,
  'Keep time': keepTime,
  'Keep attributes': keepAttributes,
  Stamps: trustStamps,
  'Real paths': findRealPath,
};

/** Tries what the writer relies on, by the writer's own calls, each on a new file in a temporary folder. */
export async function probeFolder(scratch: string): Promise<Check[]> {
  const checks: Check[] = [];
  for (const [name, probe] of Object.entries(PROBES)) {
    const path = join(scratch, `${checks.length}.tmp`);
    const tryOnNewFile = (): Finding | Promise<Finding> => {
      writeFileSync(path, CONTENT);
      return probe(path);
    };
    checks.push(await check([name, tryOnNewFile]));
  }
  return checks;
}
