import { clamp } from './decibels.ts';
import { gainUnderEffects, type WantedGain } from './effects-gain.ts';
import { type EffectSettings, LEVELLING_GAIN } from './effects.ts';
import type { TrackView } from './views.ts';

/** Every preview is stereo at this rate, so that one audio graph plays them all. */
export const PREVIEW_RATE = 48_000;
/** A piece that is shorter than this is the last, and may be empty. */
export const PIECE_FRAMES = PREVIEW_RATE;

/** The effects are rendered once for each gain, since what a limiter does depends on the gain before it. */
export interface PreviewEffects {
  settings: EffectSettings;
  /** The gains for the audio as it was recorded. */
  gainsDb: number[];
  /** What each gain was worked out from, so that clip protection can judge it again once the effects are measured. */
  wanted?: WantedGain[];
}

/** What the effects that change loudness do to a track. */
export interface Shaping {
  loudnessShiftDb: number;
  /** The true peak after the effects, over the true peak before them. */
  peakFactor: number;
}

export const NO_SHAPING: Shaping = { loudnessShiftDb: 0, peakFactor: 1 };

/** The gains that go into a preview's chains. As in an export, they are worked out from the shaped audio. */
export function shapedGainsDb(
  { settings, gainsDb, wanted }: PreviewEffects,
  { loudnessShiftDb, peakFactor }: Shaping,
): number[] {
  return gainsDb.map((gainDb, index) => {
    const basis = wanted?.[index];
    const shapedDb = basis
      ? gainUnderEffects(
          { ...basis, wantedDb: basis.wantedDb - loudnessShiftDb, truePeak: basis.truePeak * peakFactor },
          settings,
        )
      : gainDb - loudnessShiftDb;
    return clamp(shapedDb, LEVELLING_GAIN.min, LEVELLING_GAIN.max);
  });
}

export interface PieceRequest {
  /** Any name that the listener likes. Pieces that follow each other under one name join sample for sample. */
  stream: string;
  frame: number;
  effects: PreviewEffects | null;
}

/**
 * The answer is 32-bit floats, one channel after another: left and right of the original, and then of the effects at
 * each gain.
 */
export function pieceUrl(trackId: number, { stream, frame, effects }: PieceRequest): string {
  const query = new URLSearchParams({ stream, frame: String(frame), effects: JSON.stringify(effects) });
  return `/preview/${trackId}?${query}`;
}

export const EXCERPT_SECONDS = 4;

/** A passage that is as loud as its track is on the whole. */
export interface Excerpt {
  track: TrackView;
  fromSeconds: number;
}
