import type { EffectSettings } from './effects.ts';
import type { TrackView } from './views.ts';

/** Every preview is stereo at this rate, so that one audio graph plays them all. */
export const PREVIEW_RATE = 48_000;
/** A piece that is shorter than this is the last, and may be empty. */
export const PIECE_FRAMES = PREVIEW_RATE;

/** The effects are rendered once for each gain, since what a limiter does depends on the gain before it. */
export interface PreviewEffects {
  settings: EffectSettings;
  gainsDb: number[];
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
