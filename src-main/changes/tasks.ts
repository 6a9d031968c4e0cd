import { withFile } from '../base/file-source.ts';
import { editorFor, identify } from '../tags/registry.ts';
import type { StepRange } from '../tags/editor.ts';
import { Ledger } from './ledger.ts';
import { withSubject, type Subject } from './plan/subject.ts';
import { unpack, type Change } from './record.ts';
import { bakerFor, shifted } from './shifted.ts';
import { hasGainOf, isExactlyAfter } from './versions.ts';
import type { Fit, Sighting } from './undo/whereabouts.ts';
import { isRealName, orNull } from './write/disk.ts';

export { carryOut } from './carry-out.ts';
export { recover } from './recover.ts';

/** Forgets this batch and all older ones, and tells how many that was. */
export function prune({ libraryPath, through }: { libraryPath: string; through: number }): Promise<number> {
  return Ledger.with(libraryPath, ({ journal }) => {
    let count = 0;
    while (journal.pruneOldest(through)) count++;
    return count;
  });
}

/** What is at each path now. Null where there is no readable file. */
export function sight({ libraryPath, paths }: { libraryPath: string; paths: string[] }): Promise<(Sighting | null)[]> {
  const sightingOf = ({ audio, stats }: Subject): Sighting => ({ audio: audio(), inode: String(stats.ino) });
  return Ledger.with(libraryPath, ({ queries }) =>
    paths.map((path) => (isRealName(path) ? orNull(() => withSubject(path, queries, sightingOf)) : null)),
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
