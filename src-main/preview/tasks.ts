import { clamp } from '../../src-shared/decibels.ts';
import { isFlat, PARAMETERS } from '../../src-shared/effects.ts';
import { PIECE_FRAMES, PREVIEW_RATE, type PreviewEffects } from '../../src-shared/preview.ts';
import { cancellation } from '../../src-shared/problem.ts';
import { openPcm } from '../audio/pcm-stream.ts';
import type { TaskContext } from '../base/supervision.ts';
import { EffectChain } from '../effects/chain.ts';
import { equalizerShiftDb, type MeasuredFile } from './passages.ts';
import { PieceCutter } from './piece-cutter.ts';
import { StereoFold } from './stereo-fold.ts';

export { typicalStartSeconds } from './passages.ts';

export interface PreviewSource extends MeasuredFile {
  dualMono: boolean;
  effects: PreviewEffects | null;
}

/** Decoders and filters need some sound before a place to be right at it. */
const RUN_UP_SECONDS = 0.5;

async function waitForDemand(demand: Int32Array, piecesGiven: number, context: TaskContext): Promise<void> {
  while (Atomics.load(demand, 0) === piecesGiven) await Atomics.waitAsync(demand, 0, piecesGiven).value;
  if (context.isCancelled()) throw cancellation();
}

async function levelledGainsDb(source: PreviewSource, context: TaskContext): Promise<number[]> {
  const { effects } = source;
  const equalizer = effects?.settings.equalizer;
  const shiftDb = equalizer && !isFlat(equalizer) ? await equalizerShiftDb(source, equalizer, context) : 0;
  const { min, max } = PARAMETERS.gainDb;
  return effects?.gainsDb.map((gainDb) => clamp(gainDb - shiftDb, min, max)) ?? [];
}

/**
 * Hands `progress` one `Piece` after another from `frame` on. The first word of `demand` counts the pieces that have
 * been asked for; whoever cancels the task must raise it too.
 */
export async function render(
  { source, frame, demand }: { source: PreviewSource; frame: number; demand: Int32Array },
  context: TaskContext,
): Promise<void> {
  const { path, ffmpeg, effects, dualMono } = source;
  const gainsDb = await levelledGainsDb(source, context);
  // A whole second falls on a sample at every rate, so the resampler lands on the same instants wherever it starts.
  const startSeconds = Math.max(0, Math.floor(frame / PREVIEW_RATE - RUN_UP_SECONDS));
  const pcm = await openPcm(path, { ffmpeg, context, startSeconds, sampleRate: PREVIEW_RATE });
  try {
    const chains = [
      EffectChain.equalizerOnly(pcm.format, null),
      ...gainsDb.map((gainDb) => new EffectChain(pcm.format, effects!.settings, gainDb)),
    ];
    const cutter = new PieceCutter(pcm, chains, new StereoFold(pcm.format, dualMono));
    await cutter.cut(frame - startSeconds * PREVIEW_RATE);
    for (let piecesGiven = 0; ; piecesGiven++) {
      await waitForDemand(demand, piecesGiven, context);
      const piece = await cutter.cut(PIECE_FRAMES);
      context.progress(piece);
      if (piece.frames < PIECE_FRAMES) return;
    }
  } finally {
    await pcm.close();
  }
}
