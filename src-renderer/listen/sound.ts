import { fromDb, roundTo, toDb } from '../../src-shared/decibels.ts';
import { gainUnderEffects, type WantedGain } from '../../src-shared/effects-gain.ts';
import type { EffectSettings } from '../../src-shared/effects.ts';
import type { Gain } from '../../src-shared/gain.ts';
import type { PreviewEffects } from '../../src-shared/preview.ts';
import type { Settings } from '../../src-shared/settings.ts';
import type { TrackView } from '../../src-shared/views.ts';
import { GAIN_NAMES } from '../changes/words.ts';

export const MODE_NAMES = { original: 'Original', track: GAIN_NAMES.track, album: GAIN_NAMES.album };
export type Mode = keyof typeof MODE_NAMES;
const MODES = Object.keys(MODE_NAMES) as Mode[];
const GAIN_MODES = MODES.slice(1);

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

/** An album that is incomplete, or still being measured, plays with the album gain that its files hold. */
function albumGainOf({ albumGain, proposed, stored, audio }: TrackView): Gain | null {
  const { albumGain: gainDb, albumPeak } = proposed ?? stored;
  if (gainDb === null || gainDb === albumGain?.gainDb) return albumGain;
  const truePeak = Math.max(albumPeak ?? 0, albumGain?.truePeak ?? audio?.truePeak ?? 0);
  const clipsByDb = Math.max(0, roundTo(gainDb + toDb(truePeak), 2));
  return { gainDb, peak: albumPeak ?? truePeak, truePeak, limitedByDb: 0, clipsByDb };
}

/** A single has no album gain, and players then take its track gain. */
export function gainIn(mode: Mode, track: TrackView): Gain | null {
  if (mode === 'original') return null;
  return (mode === 'album' ? albumGainOf(track) : null) ?? track.gain;
}

function previewEffects(track: TrackView, effects: EffectSettings, { clip, ceiling }: Settings): PreviewEffects {
  const wanted = GAIN_MODES.map((mode): WantedGain => {
    const { gainDb = 0, limitedByDb = 0, truePeak = 0 } = gainIn(mode, track) ?? {};
    return { wantedDb: roundTo(gainDb + limitedByDb, 2), truePeak, clip, ceiling };
  });
  return { settings: effects, gainsDb: wanted.map((gain) => gainUnderEffects(gain, effects)), wanted };
}

/** The page applies plain gain itself. The engine renders effects for both gains, so switching between them is instant. */
export function soundOf(track: TrackView, mode: Mode, effects: EffectSettings | null, settings: Settings): Sound {
  const rendered = effects && previewEffects(track, effects, settings);
  const gainDb = rendered?.gainsDb[GAIN_MODES.indexOf(mode)] ?? gainIn(mode, track)?.gainDb ?? 0;
  const monoRule = track.audio?.channels === 1 && [settings.mono, settings.algorithm];
  return {
    gainDb,
    effects: rendered,
    levels: rendered ? MODES.map((version) => Number(version === mode)) : [fromDb(gainDb)],
    recipe: JSON.stringify([rendered, monoRule]),
  };
}
