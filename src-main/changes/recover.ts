import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describeError } from '../base/errors.ts';
import { withFile } from '../base/file-source.ts';
import type { TaskContext } from '../base/supervision.ts';
import { takeBack } from './bake/take-back.ts';
import { Ledger } from './ledger.ts';
import type { OrderTerms } from './orders.ts';
import { unpack, type Intent } from './record.ts';
import { isExactlyAfter } from './versions.ts';
import { inodeAt, orNull } from './write/disk.ts';
import { settle } from './write/settle.ts';

interface OpenIntent {
  id: number;
  intent: Intent;
}

/** A file may have been renamed since the crash, or its drive mounted elsewhere. A mere copy of it does not count. */
function currentPath({ queries }: Ledger, { path, inode, audioBefore, audioAfter, change, undoes }: Intent): string {
  if (existsSync(path)) return path;
  const neighbours = (orNull(() => readdirSync(dirname(path))) ?? []).map((name) => join(dirname(path), name));
  const indexed = queries.indexedPathsWith([audioBefore, audioAfter]);
  const isResult = (other: string): boolean =>
    queries.standingWith('path', [other]).length === 0 && withFile(other, (file) => isExactlyAfter(file, change));
  return (
    [...neighbours, ...indexed].find((other) => orNull(() => inodeAt(other)) === inode) ??
    // The bytes that an undo leaves do not identify the file, since every backup has them too.
    indexed.find((other) => undoes === undefined && orNull(() => isResult(other))) ??
    path
  );
}

/** Settles one write, or the writes of one album's bake. A bake that is not whole is marked to be taken back. */
function settleTogether(ledger: Ledger, writes: OpenIntent[]): string[] {
  const messages: string[] = [];
  const settled: (OpenIntent & { counts: boolean })[] = [];
  for (const { id, intent: recorded } of writes) {
    const intent = { ...recorded, path: currentPath(ledger, recorded) };
    try {
      settled.push({ id, intent, counts: settle(intent) });
    } catch (error) {
      if (!ledger.journal.markReported(id)) continue;
      messages.push(
        `A write to ${intent.path} was interrupted, and cannot be settled yet. ${describeError(error)} ` +
          'Evengain tries again at each start. If the file is on a drive, connect that; if it was moved, scan its folder.',
      );
    }
  }
  const made = settled.flatMap(({ intent, counts }) => (counts ? intent : []));
  ledger.sql.transaction(() => {
    for (const { id } of settled) ledger.journal.dropIntent(id);
    for (const intent of made) {
      const left = orNull(() => ({ inode: inodeAt(intent.path), stats: statSync(intent.path) }));
      ledger.enter(intent, left, null);
    }
    if (made.length < (made[0]?.album?.tracks ?? 0)) ledger.markForTakingBack(made);
  });
  return messages;
}

type Terms = Pick<OrderTerms, 'libraryPath' | 'settings'>;

async function takeBackUnfinishedBakes(ledger: Ledger, terms: Terms, context: TaskContext): Promise<string[]> {
  const waiting = ledger.journal.takeBacks();
  const changeIds = waiting.map(({ change }) => change);
  const leftovers = await takeBack(ledger, changeIds, terms, context);
  ledger.journal.markTakeBacksReported();
  const stillWaiting = new Set(ledger.journal.takeBacks().map(({ change }) => change));
  return waiting.flatMap(({ change, path, reported }) => {
    const leftover = leftovers.get(change);
    if (reported && (!leftover || stillWaiting.has(change))) return [];
    return `${path}: Its album was only partly baked or unbaked. ${leftover ?? 'This track has been taken back.'}`;
  });
}

/** Settles every interrupted write, and takes back half-made bakes. Gives messages for the user, each only once. */
export function recover(terms: Terms, context: TaskContext): Promise<string[]> {
  return Ledger.with(terms.libraryPath, async (ledger) => {
    const writes = ledger.journal.intents().map(({ id, record }) => ({ id, intent: unpack<Intent>(record) }));
    const groups = Map.groupBy(writes, ({ id, intent }) => intent.album?.token ?? id);
    const messages = [...groups.values()].flatMap((group) => settleTogether(ledger, group));
    return [...messages, ...(await takeBackUnfinishedBakes(ledger, terms, context))];
  });
}
