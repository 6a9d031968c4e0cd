import { fstatSync, statSync } from 'node:fs';
import type { Format } from '../../src-shared/formats.ts';
import type { GainField, StoredGain } from '../../src-shared/gain-tags.ts';
import { Problem } from '../../src-shared/problem.ts';
import { whyIncomplete } from '../arrival/unfinished.ts';
import { isOpenForWriting } from '../arrival/writers.ts';
import { withFile, withFileAsync } from '../base/file-source.ts';
import { stampOf, stampToKeep } from '../base/stamp.ts';
import type { StreamHints } from '../base/stream-hints.ts';
import type { TaskContext } from '../base/supervision.ts';
import { readMetadata } from '../metadata/read-metadata.ts';
import type { TrackTags } from '../metadata/track-tags.ts';
import { identify } from '../tags/registry.ts';
import { fingerprint } from '../tags/fingerprint.ts';
import { readStoredGain } from '../tags/stored-gain.ts';
import { measureFile, type MeasuredFile } from './measure-file.ts';

export { sampleTags, subfolders, tagsOfUnnameable } from './neighbours.ts';

export interface Probe {
  stamp: string;
  /** What the index is to hold, which differs from `stamp` while a second change could leave that the same. */
  keptStamp: string;
  size: number;
  mtimeMs: number;
  format: Format;
  fingerprint: string;
  tags: TrackTags;
  stored: StoredGain;
  hints: StreamHints;
  isOpenForWriting: boolean;
  /** Says so if the file was modified lately, and is cut short or has holes. */
  incompleteness: string | null;
}

/** Like `probe`. A file that still has the stamp of its last reading is not read to its end for its fingerprint. */
export function probeKnown({
  path,
  last,
}: {
  path: string;
  last?: Pick<Probe, 'stamp' | 'fingerprint'>;
}): Promise<Probe> {
  return withFileAsync(path, async (file, descriptor) => {
    const stats = fstatSync(descriptor);
    const stamp = stampOf(stats);
    if (file.size === 0) throw new Problem('failed', 'The file is empty.');
    const format = identify(file);
    return {
      stamp,
      keptStamp: stampToKeep(stats),
      size: stats.size,
      mtimeMs: stats.mtimeMs,
      format,
      fingerprint: last?.stamp === stamp ? last.fingerprint : fingerprint(file, format),
      stored: readStoredGain(file, format).stored,
      isOpenForWriting: isOpenForWriting(path, stats),
      incompleteness: whyIncomplete(file, format, stats),
      ...(await readMetadata(file, format)),
    };
  });
}

/** All that can be learnt of a file without decoding it. */
export function probe(path: string): Promise<Probe> {
  return probeKnown({ path });
}

/** If the file has changed since it was probed, its fingerprint may be that of other audio than was measured. */
export async function measure(
  { path, stamp, hints, ffmpeg }: Pick<Probe, 'stamp' | 'hints'> & { path: string; ffmpeg: string | null },
  context: TaskContext,
): Promise<{ measured: MeasuredFile; hasChanged: boolean }> {
  const measured = await measureFile(path, { ffmpeg, hints, context });
  return { measured, hasChanged: stampOf(statSync(path)) !== stamp };
}

export function gainFields(path: string): GainField[] {
  return withFile(path, (file) => readStoredGain(file, identify(file)).fields);
}
