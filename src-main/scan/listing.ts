import { fstatSync, type Stats } from 'node:fs';
import { FORMATS, type Format } from '../../src-shared/formats.ts';
import type { StoredGain } from '../../src-shared/gain-tags.ts';
import { Problem } from '../../src-shared/problem.ts';
import type { ByteSource } from '../base/byte-source.ts';
import { withFileAsync } from '../base/file-source.ts';
import { ReadCache } from '../base/read-cache.ts';
import { stampOf, stampToKeep } from '../base/stamp.ts';
import type { StreamHints } from '../base/stream-hints.ts';
import type { TaskContext } from '../base/supervision.ts';
import { readMetadata } from '../metadata/read-metadata.ts';
import type { TrackTags } from '../metadata/track-tags.ts';
import { checkTagLimit, identify } from '../tags/registry.ts';
import { withPresumedRuns } from '../tags/sketch.ts';
import { readStoredGain } from '../tags/stored-gain.ts';
import { mayBeSilentFilm } from './admission.ts';

/** What a file's tags and headers tell. */
export interface Listing {
  stamp: string;
  /** What the index is to hold, which differs from `stamp` while a second change could leave that the same. */
  keptStamp: string;
  format: Format;
  tags: TrackTags;
  /** Without the gain that only a walk through the audio can find, such as that of a later Ogg link. */
  stored: StoredGain;
  hints: StreamHints;
}

export async function readListing(source: ByteSource, stats: Stats): Promise<Listing> {
  if (source.size === 0) throw new Problem('failed', 'The file is empty.');
  const format = identify(source);
  const file = withPresumedRuns(source, format);
  checkTagLimit(file, format);
  const stamps = { stamp: stampOf(stats), keptStamp: stampToKeep(stats) };
  return { ...stamps, format, stored: readStoredGain(file, format).stored, ...(await readMetadata(file, format)) };
}

function isPlainlyMusic(path: string, { format, tags, hints }: Listing): boolean {
  if (hints.sampleRate !== null) return true;
  return tags.albumTitle !== null && FORMATS[format].gainTag !== null && !mayBeSilentFilm(path);
}

/** Null for a file that cannot be read, or of which only a decoder can tell whether it is music. */
export async function list(paths: string[], context: TaskContext): Promise<(Listing | null)[]> {
  const listings: (Listing | null)[] = [];
  for (const path of paths) {
    if (context.isCancelled()) break;
    const listing = await withFileAsync(path, (file, descriptor) =>
      readListing(new ReadCache().over(file), fstatSync(descriptor)),
    ).catch(() => null);
    listings.push(listing && isPlainlyMusic(path, listing) ? listing : null);
  }
  return listings;
}
