import { clamp, roundTo, toDb } from './decibels.ts';
import type { Settings } from './settings.ts';

/** ReplayGain's 89 dB, on the scale of BS.1770. */
export const REFERENCE_LUFS = -18;
/** How much louder one channel measures when it is played on two speakers. */
export const DUAL_MONO_DB = 10 * Math.log10(2);
/** The most that the 16-bit gain word can hold. */
export const MAX_GAIN_DB = 51;
/** The most by which the user can correct a track or an album. */
export const MAX_OFFSET_DB = 24;

/** What is known of the level of a track or an album. A level is null for silence and for less than one block. */
export interface Levels {
  /** BS.1770 to the letter: mono counts as one channel. */
  loudnessSingle: number | null;
  /** Mono counts as two equal channels. For other audio this is `loudnessSingle`. */
  loudnessDual: number | null;
  /** ReplayGain 1's gain to reach 89 dB. */
  rg1GainDb: number | null;
  samplePeak: number;
  truePeak: number;
}

export type GainSettings = Pick<Settings, 'algorithm' | 'target' | 'clip' | 'ceiling' | 'peak' | 'mono'>;

export interface Gain {
  /** In hundredths of a dB, as tags hold it. */
  gainDb: number;
  /** Withheld by clip protection. */
  limitedByDb: number;
  /** How far this gain takes the true peak above 0 dBTP, or 0. */
  clipsByDb: number;
  /** The linear peak that goes into the tags. */
  peak: number;
  /** The linear true peak that clip protection went by. For an album gain, the highest of all its tracks. */
  truePeak: number;
}

export function loudnessOf(levels: Levels, settings: Pick<Settings, 'mono'>): number | null {
  return settings.mono === 'dual' ? levels.loudnessDual : levels.loudnessSingle;
}

function gainToTarget(levels: Levels, settings: GainSettings): number | null {
  if (settings.algorithm === 'rg1') {
    return levels.rg1GainDb === null ? null : levels.rg1GainDb + settings.target - REFERENCE_LUFS;
  }
  const loudness = loudnessOf(levels, settings);
  return loudness === null ? null : settings.target - loudness;
}

/** The highest gain that clip protection allows, rounded down so that the written value keeps to the ceiling too. */
export function highestGainDb(truePeak: number, settings: Pick<Settings, 'clip' | 'ceiling'>): number {
  if (settings.clip === 'off') return Infinity;
  const headroomDb = Math.floor((settings.ceiling - toDb(truePeak)) * 100) / 100;
  return settings.clip === 'always' ? headroomDb : Math.max(0, headroomDb);
}

/** `offsetDb` is the user's own correction, which clip protection overrules like any other gain. */
export function gainFor(levels: Levels, settings: GainSettings, offsetDb = 0): Gain {
  const toTargetDb = gainToTarget(levels, settings);
  const wantedDb = roundTo(clamp(toTargetDb === null ? 0 : toTargetDb + offsetDb, -MAX_GAIN_DB, MAX_GAIN_DB), 2);
  const allowedDb = toTargetDb === null ? 0 : Math.max(-MAX_GAIN_DB, highestGainDb(levels.truePeak, settings));
  const gainDb = Math.min(wantedDb, allowedDb) + 0;
  const overDb = gainDb + toDb(levels.truePeak);
  return {
    gainDb,
    limitedByDb: roundTo(wantedDb - gainDb, 2),
    clipsByDb: overDb > 0 ? Math.max(0.01, roundTo(overDb, 2)) : 0,
    peak: settings.peak === 'true' ? levels.truePeak : levels.samplePeak,
    truePeak: levels.truePeak,
  };
}
