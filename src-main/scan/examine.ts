import { fstatSync } from 'node:fs';
import { whyIncomplete } from '../arrival/unfinished.ts';
import { isOpenForWriting } from '../arrival/writers.ts';
import { audioStreamsOf } from '../audio/audio-streams.ts';
import { withFileAsync } from '../base/file-source.ts';
import { stampOf, stampToKeep } from '../base/stamp.ts';
import { fingerprint } from '../tags/fingerprint.ts';
import { identify } from '../tags/registry.ts';
import { readListing, type Listing } from './listing.ts';

/** What it takes a reading of the whole file to tell. */
export interface Examination extends Pick<Listing, 'stamp' | 'keptStamp'> {
  size: number;
  mtimeMs: number;
  fingerprint: string;
  /** The default among its audio streams. */
  stream: number;
  isOpenForWriting: boolean;
  /** Says so if the file was modified lately, and is cut short or has holes. */
  incompleteness: string | null;
  /** Null if the caller has it already. */
  listing: Listing | null;
}

export interface ExamineRequest {
  path: string;
  /** The stamp that the file had when it was listed. */
  listedStamp?: string;
  /** While the file has this stamp, it is not read to its end for its fingerprint. */
  last?: Pick<Examination, 'stamp' | 'fingerprint'>;
}

export function examine({ path, listedStamp, last }: ExamineRequest): Promise<Examination> {
  return withFileAsync(path, async (file, descriptor) => {
    const stats = fstatSync(descriptor);
    const stamp = stampOf(stats);
    const listing = stamp === listedStamp ? null : await readListing(file, stats);
    const format = listing?.format ?? identify(file);
    return {
      stamp,
      keptStamp: stampToKeep(stats),
      size: stats.size,
      mtimeMs: stats.mtimeMs,
      fingerprint: last?.stamp === stamp ? last.fingerprint : fingerprint(file, format),
      stream: audioStreamsOf(file, format).chosen,
      isOpenForWriting: isOpenForWriting(path, stats),
      incompleteness: whyIncomplete(file, format, stats),
      listing,
    };
  });
}

/** All that can be learnt of a file without decoding it. */
export async function probe(path: string): Promise<Examination & Listing> {
  const examination = await examine({ path });
  return { ...examination, ...examination.listing! };
}
