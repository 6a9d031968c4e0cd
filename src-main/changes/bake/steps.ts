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

/** The gain that the audio itself is to hold, counted from how it was before any bake, and the most that it may. */
export interface BakeGoal {
  tracks: Track[];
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

/** For one track or a whole album. Null for silence. */
export function bakeGoal(library: Library, members: Track[], offsetDb: number, settings: Settings): BakeGoal | null {
  const tracks = members.filter(({ audio }) => audio !== null);
  const levels = unbakedLevels(library, tracks, settings);
  if ((settings.algorithm === 'rg1' ? levels.rg1GainDb : loudnessOf(levels, settings)) === null) return null;
  const highestDb = tracks.reduce(
    (lowest, { audio, stored }) => Math.min(lowest, stored.bakedDb + highestGainDb(audio!.truePeak, settings)),
    Infinity,
  );
  const { gainDb } = gainFor(levels, { ...settings, clip: 'off' }, offsetDb);
  return { tracks, wantedDb: Math.min(gainDb, highestDb), highestDb };
}

/** The steps that each of the goal's tracks is to hold in all, so that baking twice adds nothing. */
export function totalSteps({ tracks, wantedDb, highestDb }: BakeGoal, stepDb: number): number {
  const alike = tracks.filter((track) => stepDbOf(track) === stepDb);
  const [held, ...others] = new Set(alike.map(bakedStepsOf).filter(Boolean));
  if (held !== undefined && others.length === 0) {
    const isNear = Math.abs(wantedDb - held * stepDb) <= stepDb / 2 + SLACK_DB;
    if (isNear && held * stepDb <= highestDb + SLACK_DB) return held;
  }
  const nearest = Math.round(wantedDb / stepDb);
  return nearest * stepDb <= highestDb + ROUNDING_DB ? nearest : nearest - 1;
}
