import type { Library } from '../../library/library.ts';
import type { JournalQueries } from '../../library/store/journal-queries.ts';
import type { Track } from '../../library/track.ts';
import { unpack, type Change } from '../record.ts';
import { stepDbOf } from './steps.ts';

/** Adds up the bakes that led to this audio, back to the last unbake. Going by the audio finds moved files and copies too. */
function journalledSteps(queries: JournalQueries, audio: string): number {
  let steps = 0;
  let bake = queries.bakeLeadingTo(audio);
  for (; bake?.kind === 'bake'; bake = queries.bakeLeadingTo(bake.audioBefore, bake.id)) {
    steps += unpack<Change>(bake.record).steps;
  }
  return steps;
}

/**
 * The track with all that is baked into it. An Opus or Vorbis file has no record of a bake if a tagger has dropped it,
 * and an Opus file none of one that was made with library format 2. Only the journal can then tell that bake from the
 * level that the encoder set in the header.
 */
export function withUnrecordedBake({ measurements }: Library, queries: JournalQueries, track: Track): Track {
  if (!['opus', 'vorbis'].includes(track.format) || track.stored.bakedDb !== 0 || !track.audio) return track;
  const steps = journalledSteps(queries, measurements.fingerprintOf(track.audio.id)!);
  return { ...track, stored: { ...track.stored, bakedDb: steps * stepDbOf(track)! } };
}
