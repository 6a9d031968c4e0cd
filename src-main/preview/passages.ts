import type { EffectSettings } from '../../src-shared/effects.ts';
import { METER_WINDOW_SECONDS } from '../../src-shared/meter-scale.ts';
import { EXCERPT_SECONDS, type Shaping } from '../../src-shared/preview.ts';
import { Analyzer } from '../analysis/analyzer.ts';
import { openPcm, type PcmStream } from '../audio/pcm-stream.ts';
import type { TaskContext } from '../base/supervision.ts';
import { EffectChain } from '../effects/chain.ts';

export interface MeasuredFile {
  path: string;
  ffmpeg: string | null;
  durationSeconds: number;
}

/** This much of a track's middle stands for the whole, and can be measured while the listener waits. */
const MIDDLE_SECONDS = 40;
const BLOCK_FRAMES = 16384;
const EXCERPT_STEPS = EXCERPT_SECONDS / METER_WINDOW_SECONDS;

/** This thread's WebAssembly instances for previews. */
const plainAnalyzer = new Analyzer();
const shapedAnalyzer = new Analyzer();

function middleStartSeconds({ durationSeconds }: MeasuredFile): number {
  return Math.max(0, (durationSeconds - MIDDLE_SECONDS) / 2);
}

function openMiddle(file: MeasuredFile, context: TaskContext): Promise<PcmStream> {
  const { path, ffmpeg } = file;
  return openPcm(path, { ffmpeg, context, startSeconds: middleStartSeconds(file), durationSeconds: MIDDLE_SECONDS });
}

async function drain(pcm: PcmStream, take: (samples: Float32Array) => void): Promise<void> {
  const block = new Float32Array(BLOCK_FRAMES * pcm.format.channels);
  for (let frames; (frames = await pcm.read(block)) > 0;) take(block.subarray(0, frames * pcm.format.channels));
}

/** What the effects do to the loudness and the peak of a track's middle. An export measures the whole track. */
export async function measureShaping(
  file: MeasuredFile,
  effects: EffectSettings,
  context: TaskContext,
): Promise<Shaping> {
  const pcm = await openMiddle(file, context);
  try {
    const chain = EffectChain.shapingOnly(pcm.format, effects);
    const [plain, shaped] = [plainAnalyzer.start(pcm.format), shapedAnalyzer.start(pcm.format)];
    await drain(pcm, (samples) => {
      plain.push(samples);
      shaped.push(chain.process(samples));
    });
    const [before, after] = [plain.finish(), shaped.finish()];
    const [beforeLufs, afterLufs] = [before.loudnessSingle, after.loudnessSingle];
    return {
      loudnessShiftDb: beforeLufs === null || afterLufs === null ? 0 : afterLufs - beforeLufs,
      peakFactor: before.truePeak > 0 ? after.truePeak / before.truePeak : 1,
    };
  } finally {
    await pcm.close();
  }
}

/** Where an excerpt starts that stays closest to the given loudness, with mono counted as one channel. */
export async function typicalStartSeconds(
  file: MeasuredFile & { loudness: number },
  context: TaskContext,
): Promise<number> {
  const powers: number[] = [];
  const pcm = await openMiddle(file, context);
  try {
    const meter = plainAnalyzer.start(pcm.format, ({ momentary }) =>
      powers.push(momentary === null ? 0 : 10 ** ((momentary - file.loudness) / 10)),
    );
    await drain(pcm, (samples) => meter.push(samples));
  } finally {
    await pcm.close();
  }
  const distances = Array.from({ length: Math.max(1, powers.length - EXCERPT_STEPS + 1) }, (_, start) => {
    const excerpt = powers.slice(start, start + EXCERPT_STEPS);
    return Math.abs(Math.log(excerpt.reduce((sum, power) => sum + power, 0) / EXCERPT_STEPS));
  });
  return middleStartSeconds(file) + distances.indexOf(Math.min(...distances)) * METER_WINDOW_SECONDS;
}
