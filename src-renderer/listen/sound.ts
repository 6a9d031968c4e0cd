import { clamp, fromDb } from '../../src-shared/decibels.ts';
import type { EffectSettings } from '../../src-shared/effects.ts';
import { highestGainDb, MAX_GAIN_DB, type Gain } from '../../src-shared/gain.ts';
import type { PreviewEffects } from '../../src-shared/preview.ts';
import type { Settings } from '../../src-shared/settings.ts';
import type { TrackView } from '../../src-shared/views.ts';
import { GAIN_NAMES } from '../changes/words.ts';

export const MODE_NAMES = { original: 'Original', track: GAIN_NAMES.track, album: GAIN_NAMES.album };
export type Mode = keyof typeof MODE_NAMES;
const MODES = Object.keys(MODE_NAMES) as Mode[];

/** How a track is to sound. */
export interface Sound {
  /** The gain that is heard, before any boost. */
  gainDb: number;
  effects: PreviewEffects | null;
  /** A factor for each version of the sound that the engine sends. */
  levels: number[];
  /** Differs whenever the engine would send other samples. */
  recipe: string;
}

/** A single has no album gain, and players then take its track gain. */
export function gainIn(mode: Mode, track: TrackView): Gain | null {
  if (mode === 'original') return null;
  return (mode === 'album' ? track.albumGain : null) ?? track.gain;
}

/** As in an export, a limiter takes the place of clip protection. Without one, the protection covers the boost too. */
function gainUnderEffects(
  gain: Gain,
  truePeak: number,
  { limiter, boostDb }: EffectSettings,
  settings: Settings,
): number {
  const highestDb = gain.limitedByDb > 0 ? gain.gainDb : highestGainDb(Math.max(truePeak, gain.peak), settings);
  const allowedDb = limiter === 'off' ? highestDb - boostDb : Infinity;
  return clamp(Math.min(gain.gainDb + gain.limitedByDb, allowedDb), -MAX_GAIN_DB, MAX_GAIN_DB);
}

/** Plain gain is applied here. Effects come rendered for both gains, so that a switch is as quick with them. */
export function soundOf(track: TrackView, mode: Mode, effects: EffectSettings | null, settings: Settings): Sound {
  const gainDbIn = (inMode: Mode): number => {
    const gain = gainIn(inMode, track);
    if (!gain || !track.audio) return 0;
    return effects ? gainUnderEffects(gain, track.audio.truePeak, effects, settings) : gain.gainDb;
  };
  const rendered = effects && { settings: effects, gainsDb: MODES.slice(1).map(gainDbIn) };
  const monoRule = track.audio?.channels === 1 && [settings.mono, settings.algorithm];
  return {
    gainDb: gainDbIn(mode),
    effects: rendered,
    levels: rendered ? MODES.map((version) => Number(version === mode)) : [fromDb(gainDbIn(mode))],
    recipe: JSON.stringify([rendered, monoRule]),
  };
}
