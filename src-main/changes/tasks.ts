import { withFile } from '../base/file-source.ts';
import type { StepRange } from '../tags/editor.ts';
import { identify } from '../tags/registry.ts';
import { Ledger } from './ledger.ts';
import { bakerFor, shifted } from './shifted.ts';

export { bakeAlbum } from './bake/whole-album.ts';
export { carryOut } from './carry-out.ts';
export { recover } from './recover.ts';
export { compare, sight, vacancies } from './undo/traces.ts';

/** Forgets this batch and all older ones, and tells how many that was. */
export function prune({ libraryPath, through }: { libraryPath: string; through: number }): Promise<number> {
  return Ledger.with(libraryPath, ({ journal }) => {
    let count = 0;
    while (journal.pruneOldest(through)) count++;
    return count;
  });
}

/** See `Baker.nearest`. */
export function nearestSteps({ path, steps, most }: { path: string; steps: number; most: number }): number {
  return withFile(path, (file) => bakerFor(identify(file)).nearest?.(file, steps, most) ?? steps);
}

/** Throws if the file cannot take the steps. For MP3, gives the range of `global_gain` that it would then have. */
export function rehearseBake({ path, steps }: { path: string; steps: number }): StepRange | null {
  return withFile(path, (file) => {
    const format = identify(file);
    const baker = bakerFor(format);
    // This refuses a file whose earlier bake cannot be carried on.
    baker.bakedSteps(file);
    const result = shifted(file, format, steps);
    return baker.range?.(result) ?? null;
  });
}
