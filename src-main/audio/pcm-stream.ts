import { toProblem } from '../base/errors.ts';
import type { PcmFormat } from '../base/pcm-format.ts';
import type { TaskContext } from '../base/supervision.ts';
import type { DecodeRequest } from './decode-arguments.ts';
import { decodeFailure } from './decode-failure.ts';
import { findFfmpeg } from './find-ffmpeg.ts';
import { openDecoder } from './open-decoder.ts';

export interface PcmOptions extends Pick<
  DecodeRequest,
  'startSeconds' | 'durationSeconds' | 'sampleRate' | 'channels'
> {
  /** The user's setting, as `findFfmpeg` takes it. */
  ffmpeg: string | null;
  context: TaskContext;
}

/** Interleaved 32-bit floats, pulled block by block. The decoder waits while nobody reads. */
export interface PcmStream {
  /** As the decoder gives it. Audio that changes its rate or channels on the way is converted to this. */
  readonly format: PcmFormat;
  /**
   * Fills the target with whole frames and returns their number: fewer than fit only at the end, and then 0. It throws
   * if the task is cancelled or the decoder fails, so to reach 0 is to succeed.
   */
  read(target: Float32Array): Promise<number>;
  /** Call it in `finally`. It never throws. */
  close(): Promise<void>;
}

/** Opens the first audio stream of any file that ffmpeg decodes. */
export async function openPcm(path: string, { ffmpeg, context, ...request }: PcmOptions): Promise<PcmStream> {
  const { decoder } = await openDecoder(findFfmpeg(ffmpeg), { ...request, path }, context).catch((error: unknown) => {
    throw toProblem(error);
  });
  const mayBeEmpty = Boolean(request.startSeconds) || request.durationSeconds !== undefined;
  return {
    format: decoder.format,
    async read(target) {
      const frames = await decoder.read(target);
      if (frames > 0) return frames;
      const result = await decoder.finish();
      if (result.exitCode !== 0 || (decoder.framesRead === 0 && !mayBeEmpty)) throw decodeFailure(result);
      return 0;
    },
    close: () => decoder.close(),
  };
}
