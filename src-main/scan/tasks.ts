import type { GainField } from '../../src-shared/gain-tags.ts';
import { mayBeMismeasured, type StoredFigures } from '../audio/released-measurements.ts';
import { withFile } from '../base/file-source.ts';
import type { TaskContext } from '../base/supervision.ts';
import { identify } from '../tags/registry.ts';
import { readStoredGain } from '../tags/stored-gain.ts';
import { examine, type Examination, type ExamineRequest } from './examine.ts';
import { measureVersion, type FileVersion } from './measure-file.ts';

export { examine, probe, type Examination } from './examine.ts';
export { list } from './listing.ts';
export { measureTogether } from './measure-together.ts';
export { sampleTags, subfolders, tagsOfUnnameable } from './neighbours.ts';

/** Null for a file that fails, and for those after a cancellation. */
export async function examineAll(requests: ExamineRequest[], context: TaskContext): Promise<(Examination | null)[]> {
  const found: (Examination | null)[] = [];
  for (const request of requests) found.push(context.isCancelled() ? null : await examine(request).catch(() => null));
  return found;
}

export function measure(
  { ffmpeg, ...file }: FileVersion & { ffmpeg: string | null },
  context: TaskContext,
): ReturnType<typeof measureVersion> {
  return measureVersion(file, { ffmpeg, context });
}

/** For a measurement by version 1 of the analyzer. */
export function isSuspect({ path, figures }: { path: string; figures: StoredFigures }): boolean {
  return withFile(path, (file) => mayBeMismeasured(file, identify(file), figures));
}

export function gainFields(path: string): GainField[] {
  return withFile(path, (file) => readStoredGain(file, identify(file)).fields);
}
