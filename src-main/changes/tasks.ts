import { describeError } from '../base/errors.ts';
import { withFile } from '../base/file-source.ts';
import { editorFor, identify } from '../tags/containers.ts';
import type { StepRange } from '../tags/editor.ts';
import { Ledger } from './ledger.ts';
import { withSubject } from './plan/subject.ts';
import { unpack, type Change, type Intent } from './record.ts';
import { bakerFor, shifted } from './shifted.ts';
import { hasGainOf, isExactlyAfter } from './versions.ts';
import type { Fit, Sighting } from './whereabouts.ts';
import { inodeAt } from './write/disk.ts';
import { settle } from './write/settle.ts';

export { carryOut } from './carry-out.ts';

/** Settles every write that was interrupted. Gives a message for each that has to wait, the first time only. */
export function recover(libraryPath: string): Promise<string[]> {
  return Ledger.with(libraryPath, (ledger) =>
    ledger.journal.intents().flatMap(({ id, record }) => {
      const intent = unpack<Intent>(record);
      let counts: boolean;
      try {
        counts = settle(intent);
      } catch (error) {
        const message =
          `A write to ${intent.path} was interrupted, and cannot be settled yet. ${describeError(error)} ` +
          'Evengain tries again at each start; if the file is on a drive, connect that.';
        return ledger.journal.markReported(id) ? [message] : [];
      }
      ledger.sql.transaction(() => {
        ledger.journal.dropIntent(id);
        if (counts) ledger.enter(intent, orNull(() => inodeAt(intent.path)) ?? intent.inode);
      });
      return [];
    }),
  );
}

/** Forgets this batch and all older ones, and tells how many that was. */
export function prune({ libraryPath, through }: { libraryPath: string; through: number }): Promise<number> {
  return Ledger.with(libraryPath, ({ journal }) => {
    let count = 0;
    while (journal.pruneOldest(through)) count++;
    return count;
  });
}

function orNull<T>(read: () => T): T | null {
  try {
    return read();
  } catch {
    return null;
  }
}

/** What is at each path now. Null where there is no readable file. */
export function sight({ libraryPath, paths }: { libraryPath: string; paths: string[] }): Promise<(Sighting | null)[]> {
  return Ledger.with(libraryPath, ({ queries }) =>
    paths.map((path) =>
      orNull(() => withSubject(path, queries, ({ audio, stats }) => ({ audio: audio(), inode: String(stats.ino) }))),
    ),
  );
}

/** How closely a file matches what each of these changes left behind. */
export function fit(input: { libraryPath: string; path: string; changes: number[] }): Promise<Fit[]> {
  return Ledger.with(input.libraryPath, ({ queries }) =>
    input.changes.map((id) => {
      const judge = (): Fit =>
        withFile(input.path, (file) => {
          const change = unpack<Change>(queries.change(id)!.record);
          if (isExactlyAfter(file, change)) return 'exact';
          return hasGainOf(editorFor(change.format).read(file), change, 'fieldsAfter') ? 'gain' : 'none';
        });
      return orNull(judge) ?? 'none';
    }),
  );
}

/** Throws if the file cannot take the steps. For MP3, gives the range of `global_gain` that it would then have. */
export function rehearseBake({ path, steps }: { path: string; steps: number }): StepRange | null {
  return withFile(path, (file) => {
    const format = identify(file);
    const baker = bakerFor(format);
    baker.bakedSteps(file);
    const result = shifted(file, format, steps);
    return baker.range?.(result) ?? null;
  });
}
