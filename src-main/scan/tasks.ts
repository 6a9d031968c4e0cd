import { fstatSync, statSync } from 'node:fs';
import type { Format } from '../../src-shared/formats.ts';
import type { GainField, StoredGain } from '../../src-shared/gain-tags.ts';
import { Problem } from '../../src-shared/problem.ts';
import { withFile, withFileAsync } from '../base/file-source.ts';
import { stampOf } from '../base/stamp.ts';
import type { StreamHints } from '../base/stream-hints.ts';
import type { TaskContext } from '../base/supervision.ts';
import { readMetadata } from '../metadata/read-metadata.ts';
import type { TrackTags } from '../metadata/track-tags.ts';
import { identify } from '../tags/registry.ts';
import { fingerprint } from '../tags/fingerprint.ts';
import { readStoredGain } from '../tags/stored-gain.ts';
import type { Measured } from './index-writer.ts';
import { measureFile } from './measure-file.ts';

export interface Probe {
  stamp: string;
  format: Format;
  fingerprint: string;
  tags: TrackTags;
  stored: StoredGain;
  hints: StreamHints;
}

/** All that can be learnt of a file without decoding it. */
export function probe(path: string): Promise<Probe> {
  return withFileAsync(path, async (file, descriptor) => {
    const stamp = stampOf(fstatSync(descriptor));
    if (file.size === 0) throw new Problem('failed', 'The file is empty.');
    const format = identify(file);
    return {
      stamp,
      format,
      fingerprint: fingerprint(file, format),
      stored: readStoredGain(file, format).stored,
      ...(await readMetadata(file, format)),
    };
  });
}

/** Null if the file has changed since it was probed, for then the fingerprint may be that of other audio. */
export async function measure(
  { path, stamp, hints, ffmpeg }: Pick<Probe, 'stamp' | 'hints'> & { path: string; ffmpeg: string | null },
  context: TaskContext,
): Promise<Measured | null> {
  const measured = await measureFile(path, { ffmpeg, hints, context });
  return stampOf(statSync(path)) === stamp ? measured : null;
}

export function gainFields(path: string): GainField[] {
  return withFile(path, (file) => readStoredGain(file, identify(file)).fields);
}
