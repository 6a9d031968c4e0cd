import { statSync } from 'node:fs';
import type { GainField } from '../../src-shared/gain-tags.ts';
import { mayBeMismeasured, type StoredFigures } from '../audio/released-measurements.ts';
import { withFile } from '../base/file-source.ts';
import { stampOf } from '../base/stamp.ts';
import type { TaskContext } from '../base/supervision.ts';
import { identify } from '../tags/registry.ts';
import { readStoredGain } from '../tags/stored-gain.ts';
import type { Listing } from './listing.ts';
import { measureFile, type MeasuredFile } from './measure-file.ts';

export { examine, probe, type Examination } from './examine.ts';
export { list } from './listing.ts';
export { sampleTags, subfolders, tagsOfUnnameable } from './neighbours.ts';

/** If the file has changed since it was probed, its fingerprint may be that of other audio than was measured. */
export async function measure(
  { path, stamp, hints, ffmpeg }: Pick<Listing, 'stamp' | 'hints'> & { path: string; ffmpeg: string | null },
  context: TaskContext,
): Promise<{ measured: MeasuredFile; hasChanged: boolean }> {
  const measured = await measureFile(path, { ffmpeg, hints, context });
  return { measured, hasChanged: stampOf(statSync(path)) !== stamp };
}

/** For a measurement by version 1 of the analyzer. */
export function isSuspect({ path, figures }: { path: string; figures: StoredFigures }): boolean {
  return withFile(path, (file) => mayBeMismeasured(file, identify(file), figures));
}

export function gainFields(path: string): GainField[] {
  return withFile(path, (file) => readStoredGain(file, identify(file)).fields);
}
