import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describeError } from '../base/errors.ts';
import { withFile } from '../base/file-source.ts';
import { Ledger } from './ledger.ts';
import { unpack, type Intent } from './record.ts';
import { isExactlyAfter } from './versions.ts';
import { inodeAt, orNull } from './write/disk.ts';
import { settle } from './write/settle.ts';

/** A file may have been renamed since the crash, or its drive mounted elsewhere. A mere copy of it does not count. */
function currentPath({ queries }: Ledger, { path, inode, audioBefore, audioAfter, change, undoes }: Intent): string {
  if (existsSync(path)) return path;
  const neighbours = (orNull(() => readdirSync(dirname(path))) ?? []).map((name) => join(dirname(path), name));
  const indexed = queries.indexedPathsWith([audioBefore, audioAfter]);
  const isResult = (other: string): boolean =>
    queries.standingWith('path', [other]).length === 0 && withFile(other, (file) => isExactlyAfter(file, change));
  return (
    [...neighbours, ...indexed].find((other) => orNull(() => inodeAt(other)) === inode) ??
    // What an undo gives is no sign, since every backup has those bytes.
    indexed.find((other) => undoes === undefined && orNull(() => isResult(other))) ??
    path
  );
}

function recoverOne(ledger: Ledger, id: number, recorded: Intent): string[] {
  const intent = { ...recorded, path: currentPath(ledger, recorded) };
  let counts: boolean;
  try {
    counts = settle(intent);
  } catch (error) {
    const message =
      `A write to ${intent.path} was interrupted, and cannot be settled yet. ${describeError(error)} ` +
      'Evengain tries again at each start. If the file is on a drive, connect that; if it was moved, scan its folder.';
    return ledger.journal.markReported(id) ? [message] : [];
  }
  ledger.sql.transaction(() => {
    ledger.journal.dropIntent(id);
    if (counts) ledger.enter(intent, orNull(() => inodeAt(intent.path)) ?? intent.inode);
  });
  return [];
}

/** Settles every write that was interrupted. Gives a message for each that has to wait, the first time only. */
export function recover(libraryPath: string): Promise<string[]> {
  return Ledger.with(libraryPath, (ledger) =>
    ledger.journal.intents().flatMap(({ id, record }) => recoverOne(ledger, id, unpack<Intent>(record))),
  );
}
