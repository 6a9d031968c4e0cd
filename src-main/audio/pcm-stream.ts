import { toProblem } from '../base/errors.ts';
import { withFile } from '../base/file-source.ts';
import type { PcmFormat } from '../base/pcm-format.ts';
import type { TaskContext } from '../base/supervision.ts';
import type { DecodeRequest } from './decode-arguments.ts';
import { decodeFailure } from './decode-failure.ts';
import type { ByteRange } from './ffmpeg-input.ts';
import { findFfmpeg } from './find-ffmpeg.ts';
import { findOggChain } from './ogg-links.ts';
import { openDecoder } from './open-decoder.ts';

export interface PcmOptions extends Pick<DecodeRequest, 'startSeconds' | 'durationSeconds' | 'sampleRate'> {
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

type Opener = (request: DecodeRequest) => Promise<PcmStream>;

async function openSingle(program: string, request: DecodeRequest, context: TaskContext): Promise<PcmStream> {
  const { decoder } = await openDecoder(program, request, context);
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

/** Plays an Ogg file's links in turn. Nothing says how long each is, so a later start is reached by decoding up to it. */
async function openChain(
  open: Opener,
  links: ByteRange[],
  { startSeconds = 0, durationSeconds = Infinity, ...request }: DecodeRequest,
): Promise<PcmStream> {
  let link = await open({ ...request, range: links.shift() });
  const { format } = link;
  const { sampleRate, channels } = format;
  let framesToSkip = Math.round(startSeconds * sampleRate);
  let framesLeft = Math.round(durationSeconds * sampleRate);

  async function fill(target: Float32Array, mostFrames: number): Promise<number> {
    const wanted = Math.min(mostFrames, Math.floor(target.length / channels));
    let filled = 0;
    while (filled < wanted) {
      const frames = await link.read(target.subarray(filled * channels, wanted * channels));
      filled += frames;
      if (frames > 0) continue;
      if (links.length === 0) break;
      link = await open({ ...request, sampleRate, channels, range: links.shift() });
    }
    return filled;
  }

  return {
    format,
    async read(target) {
      while (framesToSkip > 0) framesToSkip -= (await fill(target, framesToSkip)) || framesToSkip;
      const frames = await fill(target, framesLeft);
      framesLeft -= frames;
      return frames;
    },
    close: () => link.close(),
  };
}

/** Opens the first audio stream of any file that ffmpeg decodes. */
export async function openPcm(path: string, { ffmpeg, context, ...options }: PcmOptions): Promise<PcmStream> {
  try {
    const program = findFfmpeg(ffmpeg);
    const open: Opener = (request) => openSingle(program, request, context);
    const links = withFile(path, findOggChain)?.links ?? [];
    return await (links.length > 1 ? openChain(open, links, { ...options, path }) : open({ ...options, path }));
  } catch (error) {
    throw toProblem(error);
  }
}
