import { gainFor, highestGainDb, loudnessOf } from '../../../src-shared/gain.ts';
import type { Settings } from '../../../src-shared/settings.ts';
import type { Library } from '../../library/library.ts';
import type { Track } from '../../library/track.ts';
import { unbakedLevels } from '../../library/unbaked-levels.ts';
import { editorFor } from '../../tags/registry.ts';

/** How far a second measurement may stray before a bake is made again. */
const SLACK_DB = 0.05;
/** The index rounds what is baked to this. */
const ROUNDING_DB = 0.001;

/** The gain that the audio itself is to hold, and the most that it may. Both count from the audio before any bake. */
interface BakeGoal {
  wantedDb: number;
  highestDb: number;
}

/** Undefined for a format that cannot be baked. */
export function stepDbOf({ format }: Track): number | undefined {
  return editorFor(format).baker?.stepDb;
}

export function bakedStepsOf(track: Track): number {
  return Math.round(track.stored.bakedDb / (stepDbOf(track) ?? Infinity));
}

/** The most that each of these measured tracks may hold in all, under the settings' clip protection. */
export function highestBakeDb(tracks: Track[], settings: Settings): number {
  return tracks.reduce(
    (lowest, { audio, stored }) => Math.min(lowest, stored.bakedDb + highestGainDb(audio!.truePeak, settings)),
    Infinity,
  );
}

/** Null for silence. */
function bakeGoal(library: Library, tracks: Track[], offsetDb: number, settings: Settings): BakeGoal | null {
  const levels = unbakedLevels(library, tracks, settings);
  if ((settings.algorithm === 'rg1' ? levels.rg1GainDb : loudnessOf(levels, settings)) === null) return null;
  const highestDb = highestBakeDb(tracks, settings);
  const { gainDb } = gainFor(levels, { ...settings, clip: 'off' }, offsetDb);
  return { wantedDb: Math.min(gainDb, highestDb), highestDb };
}

/** A bake that the tracks hold already stands while it is near enough, so that a second measurement cannot tip it. */
function totalSteps({ wantedDb, highestDb }: BakeGoal, tracks: Track[], stepDb: number): number {
  const [held, ...others] = new Set(tracks.map(bakedStepsOf).filter(Boolean));
  if (held !== undefined && others.length === 0) {
    const isNear = Math.abs(wantedDb - held * stepDb) <= stepDb / 2 + SLACK_DB;
    if (isNear && held * stepDb <= highestDb + SLACK_DB) return held;
  }
  const nearest = Math.round(wantedDb / stepDb);
  return nearest * stepDb <= highestDb + ROUNDING_DB ? nearest : nearest - 1;
}

/** The largest step among the formats of these tracks, or 0 if none can be baked. */
export function coarsestStepDb(tracks: Track[]): number {
  return tracks.reduce((coarsest, track) => Math.max(coarsest, stepDbOf(track) ?? 0), 0);
}

/**
 * The gain that one measured track, or each of an album's, is to hold in all. Null for silence. It is a whole number of
 * the coarsest steps, so that the tracks of one album move together whatever their formats.
 */
export function wantedBakeDb(library: Library, tracks: Track[], offsetDb: number, settings: Settings): number | null {
  const goal = bakeGoal(library, tracks, offsetDb, settings);
  const stepDb = coarsestStepDb(tracks);
  const coarsest = tracks.filter((track) => stepDbOf(track) === stepDb);
  return goal && totalSteps(goal, coarsest, stepDb) * stepDb;
}

/**
 * The steps that a track lacks, to hold this gain in all. A bake that is near enough stands: the Vorbis and Opus tracks
 * of one album hold slightly different gains, and would otherwise follow every second measurement.
 */
export function stepsTo(track: Track, totalDb: number | null): number {
  const stepDb = stepDbOf(track);
  if (totalDb === null || stepDb === undefined) return 0;
  const { bakedDb } = track.stored;
  const isNear = totalDb !== 0 && bakedDb !== 0 && Math.abs(totalDb - bakedDb) <= SLACK_DB;
  return isNear ? 0 : Math.round(totalDb / stepDb) - bakedStepsOf(track);
}

/** Tracks that were baked one by one have no balance to keep, so each of those can be unbaked alone. */
export function isBakedAsOne(members: Track[]): boolean {
  const bakedDb = members.flatMap((track) => (stepDbOf(track) === undefined ? [] : track.stored.bakedDb));
  const isMixed = new Set(members.map(({ format }) => format)).size > 1;
  const apartDb = Math.max(coarsestStepDb(members) / 2, isMixed ? 2 * SLACK_DB : 0);
  return bakedDb.every((db) => db !== 0 && Math.abs(db - bakedDb[0]!) <= apartDb);
}
