import { toDb } from '../../src-shared/decibels.ts';
import { highestGainDb, loudnessOf, type Gain } from '../../src-shared/gain.ts';
import type { Settings } from '../../src-shared/settings.ts';
import type { Track } from '../library/track.ts';
import { editorFor } from '../tags/containers.ts';

/** How far a second measurement may stray before a bake is made again, and how far an estimate may. */
const MEASURED_SLACK_DB = 0.05;
const ESTIMATED_SLACK_DB = 0.5;

/** Undefined for a format that cannot be baked. */
export function stepDbOf({ format }: Track): number | undefined {
  return editorFor(format).baker?.stepDb;
}

export function bakedStepsOf(track: Track): number {
  return Math.round(track.stored.bakedDb / (stepDbOf(track) ?? Infinity));
}

/**
 * How much louder the tracks are, taken together, for what is baked into them. This is exact where all have the same,
 * and an estimate where only some of an album was baked, or each track to a level of its own.
 */
function bakedLevelDb(tracks: Track[], settings: Settings): number {
  const levelDb = (removedDb: (track: Track) => number): number => {
    const powers = tracks.map((track) => {
      const power = 10 ** (((loudnessOf(track.audio!, settings) ?? -Infinity) - removedDb(track)) / 10);
      return settings.albumLevel === 'loudest' ? power : power * track.audio!.durationSeconds;
    });
    return toDb(powers.reduce(settings.albumLevel === 'loudest' ? (a, b) => Math.max(a, b) : (a, b) => a + b)) / 2;
  };
  return levelDb(() => 0) - levelDb((track) => track.stored.bakedDb);
}

/**
 * The steps that a track, or every track of an album, is to hold in all. They count from the audio as it was before any
 * bake, so baking twice adds nothing and an album keeps the balance of its tracks. Null for silence.
 */
export function totalSteps(members: Track[], gain: Gain, stepDb: number, settings: Settings): number | null {
  const tracks = members.filter(({ audio }) => audio !== null);
  const wantedDb = gain.gainDb + gain.limitedByDb + bakedLevelDb(tracks, settings);
  if (Number.isNaN(wantedDb)) return null;
  const highestDb = tracks.reduce(
    (lowest, { audio, stored }) => Math.min(lowest, stored.bakedDb + highestGainDb(audio!.truePeak, settings)),
    Infinity,
  );
  const fits = (steps: number): boolean => steps * stepDb <= highestDb + 1e-3;

  const isEven = tracks.every(({ stored }) => stored.bakedDb === tracks[0]!.stored.bakedDb);
  const slackDb = isEven ? MEASURED_SLACK_DB : ESTIMATED_SLACK_DB;
  const [held, ...others] = new Set(
    tracks
      .filter((track) => stepDbOf(track) === stepDb)
      .map(bakedStepsOf)
      .filter(Boolean),
  );
  if (held !== undefined && others.length === 0 && fits(held)) {
    if (Math.abs(Math.min(wantedDb, highestDb) - held * stepDb) <= stepDb / 2 + slackDb) return held;
  }
  const nearest = Math.round(Math.min(wantedDb, highestDb) / stepDb);
  return fits(nearest) ? nearest : nearest - 1;
}
