import { changesLoudness } from '../../src-shared/effects.ts';
import {
  NO_SHAPING,
  PIECE_FRAMES,
  PREVIEW_RATE,
  type PreviewEffects,
  shapedGainsDb,
} from '../../src-shared/preview.ts';
import { cancellation } from '../../src-shared/problem.ts';
import { openPcm } from '../audio/pcm-stream.ts';
import type { TaskContext } from '../base/supervision.ts';
import { EffectChain } from '../effects/chain.ts';
import { measureShaping, type MeasuredFile } from './passages.ts';
import { PieceCutter } from './piece-cutter.ts';
import { StereoFold } from './stereo-fold.ts';

export { typicalStartSeconds } from './passages.ts';

export interface PreviewSource extends MeasuredFile {
  dualMono: boolean;
  effects: PreviewEffects | null;
}

/** Decoders and filters have a memory, so decoding starts at least this long before the frame that is asked for. */
const RUN_UP_SECONDS = 0.5;

async function waitForDemand(demand: Int32Array, piecesGiven: number, context: TaskContext): Promise<void> {
  while (Atomics.load(demand, 0) === piecesGiven) await Atomics.waitAsync(demand, 0, piecesGiven).value;
  if (context.isCancelled()) throw cancellation();
}

async function levelledGainsDb(source: PreviewSource, context: TaskContext): Promise<number[]> {
  const { effects } = source;
  if (!effects) return [];
  const { settings } = effects;
  return shapedGainsDb(
    effects,
    changesLoudness(settings) ? await measureShaping(source, settings, context) : NO_SHAPING,
  );
}

/**
 * Hands `progress` one `Piece` after another from `frame` on. The first word of `demand` counts the pieces that have
 * been asked for; whoever cancels the task must raise that count too, to wake the task.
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
      EffectChain.plain(pcm.format),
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
