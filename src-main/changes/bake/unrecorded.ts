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
 * The track with all that is baked into it. An Opus file has no record of a bake that was made with library format 2,
 * or whose record a tagger has dropped. Only the journal can then tell that bake from the encoder's own header gain.
 */
export function withUnrecordedBake({ measurements }: Library, queries: JournalQueries, track: Track): Track {
  if (track.format !== 'opus' || track.stored.bakedDb !== 0 || !track.audio) return track;
  const steps = journalledSteps(queries, measurements.fingerprintOf(track.audio.id)!);
  return { ...track, stored: { ...track.stored, bakedDb: steps * stepDbOf(track)! } };
}
