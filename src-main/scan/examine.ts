import { fstatSync } from 'node:fs';
import { whyIncomplete } from '../arrival/unfinished.ts';
import { isOpenForWriting } from '../arrival/writers.ts';
import { audioStreamsOf } from '../audio/audio-streams.ts';
import { withFileAsync } from '../base/file-source.ts';
import { ReadCache } from '../base/read-cache.ts';
import { stampOf, stampToKeep } from '../base/stamp.ts';
import { checkTagLimit, identify } from '../tags/registry.ts';
import { readThrough, withRuns, type Sketch } from '../tags/sketch.ts';
import { readStoredGain } from '../tags/stored-gain.ts';
import { readListing, type Listing } from './listing.ts';

/** What it takes a reading of the whole file to tell. */
export interface Examination extends Pick<Listing, 'stamp' | 'keptStamp' | 'stored'> {
  size: number;
  mtimeMs: number;
  fingerprint: string;
  /** Absent for an unchanged file that was last read by library format 2. */
  sketch?: Sketch;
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
  last?: Pick<Examination, 'stamp' | 'fingerprint' | 'sketch'>;
}

export function examine({ path, listedStamp, last }: ExamineRequest): Promise<Examination> {
  return withFileAsync(path, async (opened, descriptor) => {
    const stats = fstatSync(descriptor);
    const stamp = stampOf(stats);
    const cached = new ReadCache().over(opened);
    const listing = stamp === listedStamp ? null : await readListing(cached, stats);
    const format = listing?.format ?? identify(cached);
    const { audio, sketch } =
      last?.stamp === stamp ? { audio: last.fingerprint, sketch: last.sketch } : readThrough(cached, format);
    const file = withRuns(cached, sketch?.runs);
    // The listing has not seen the tags that lie among the audio.
    checkTagLimit(file, format);
    const { stored } = readStoredGain(file, format);
    return {
      stamp,
      keptStamp: stampToKeep(stats),
      size: stats.size,
      mtimeMs: stats.mtimeMs,
      fingerprint: audio,
      sketch,
      stored,
      stream: audioStreamsOf(file, format).chosen,
      isOpenForWriting: isOpenForWriting(path, stats),
      incompleteness: whyIncomplete(cached, format, stats),
      listing: listing && { ...listing, stored },
    };
  });
}

/** All that can be learnt of a file without decoding it. */
export async function probe(path: string): Promise<Examination & Listing> {
  const examination = await examine({ path });
  return { ...examination, ...examination.listing! };
}
