import { EXCERPT_SECONDS } from '../../src-shared/preview.ts';
import type { TrackView } from '../../src-shared/views.ts';

const TRACKS_PLAYED = 4;
const CANDIDATES = 200;
/** Quieter tracks are mostly gaps and room tone. */
const QUIETEST_LUFS = -45;
/** Tracks this close in loudness take turns, so that the sample is not the same every time. */
const SHUFFLE_LU = 2;

/** Ids from all along a list that is sorted by loudness. */
export function spreadOver(ids: number[]): number[] {
  const stride = Math.max(1, ids.length / CANDIDATES);
  const offset = Math.random();
  return Array.from(
    { length: Math.min(ids.length, CANDIDATES) },
    (_, index) => ids[Math.floor((index + offset) * stride)]!,
  );
}

function isWorthPlaying({ audio, offline }: TrackView): boolean {
  if (offline || !audio || audio.loudness === null) return false;
  return audio.loudness > QUIETEST_LUFS && audio.durationSeconds >= EXCERPT_SECONDS;
}

/** Picks loud and quiet tracks in turn, each from an album of its own unless there is only one. */
export function contrastingTracks(candidates: TrackView[]): TrackView[] {
  // The order is by the gain that will be heard, since a quiet track that clip protection holds back shows nothing.
  let pool = candidates
    .filter(isWorthPlaying)
    .map((track) => ({ track, rank: track.gain!.gainDb + Math.random() * SHUFFLE_LU }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ track }) => track);
  const kinship = new Set(pool.map(({ albumId }) => albumId)).size > 1 ? 'albumId' : 'id';
  const chosen: TrackView[] = [];
  while (chosen.length < TRACKS_PLAYED && pool.length > 0) {
    const track = pool.at(chosen.length % 2 === 0 ? 0 : -1)!;
    chosen.push(track);
    pool = pool.filter((other) => other[kinship] !== track[kinship]);
  }
  return chosen;
}
