import { closeSync, openSync, statSync } from 'node:fs';
import { descriptorSource } from '../base/file-source.ts';
import { FLOAT32, frameBytes, type PcmFormat } from '../base/pcm-format.ts';
import type { TaskContext } from '../base/supervision.ts';
import type { AudioSource } from './audio-source.ts';
import type { AudioInput, DecodeRequest } from './decode-arguments.ts';
import { decodeFailure } from './decode-failure.ts';
import { findFfmpeg } from './find-ffmpeg.ts';
import { toFloats } from './floats.ts';
import { openDecoder } from './open-decoder.ts';
import { type PlainLayout, plainDemuxer } from './plain-layout.ts';
import { PlainStream } from './plain-stream.ts';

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

/** `mayBeEmpty` is for an excerpt, which may lie beyond the end. */
type StreamRequest = DecodeRequest & { mayBeEmpty?: boolean };
type Opener = (request: StreamRequest) => Promise<PcmStream>;

async function openSingle(
  program: string,
  { mayBeEmpty, ...request }: StreamRequest,
  context: TaskContext,
): Promise<PcmStream> {
  const { decoder } = await openDecoder(program, request, context);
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
  [first, ...links]: AudioInput[],
  { startSeconds = 0, durationSeconds = Infinity, sampleRate: wantedRate }: PcmOptions,
): Promise<PcmStream> {
  let link = await open({ ...first!, sampleRate: wantedRate });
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
      link = await open({ ...links.shift()!, sampleRate, channels });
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

/** The part of a layout that the options ask for. */
function excerptOf({ format, start, declaredBytes }: PlainLayout, options: PcmOptions): PlainLayout {
  const { startSeconds = 0, durationSeconds = Infinity } = options;
  const bytesOf = (seconds: number): number => Math.round(seconds * format.sampleRate) * frameBytes(format);
  const skipped = Math.min(declaredBytes, bytesOf(startSeconds));
  return { format, start: start + skipped, declaredBytes: Math.min(declaredBytes - skipped, bytesOf(durationSeconds)) };
}

function openPlain(path: string, layout: PlainLayout, context: TaskContext): PcmStream {
  const descriptor = openSync(path, 'r');
  let isOpen = true;
  const close = (): void => {
    if (isOpen) closeSync(descriptor);
    isOpen = false;
  };
  try {
    const stream = new PlainStream(descriptorSource(descriptor), layout, context);
    const { channels, encoding } = stream.format;
    let stored = new Uint8Array(0);
    return {
      format: { ...stream.format, encoding: FLOAT32 },
      async read(target) {
        if (stored.length !== target.length * encoding.bytes) stored = new Uint8Array(target.length * encoding.bytes);
        const frames = isOpen ? stream.read(stored) : 0;
        toFloats(stored, encoding, target.subarray(0, frames * channels));
        return frames;
      },
      close: async () => close(),
    };
  } catch (error) {
    close();
    throw error;
  }
}

/** ffmpeg is shown only the samples, so it cannot read the headers in another way than a scan did. */
async function openResampled(open: Opener, path: string, layout: PlainLayout, sampleRate: number): Promise<PcmStream> {
  const { format, start, declaredBytes } = layout;
  const input = {
    path,
    demuxer: plainDemuxer(format.encoding),
    raw: format,
    range: { start, end: start + declaredBytes },
  };
  const stream = await open({ ...input, sampleRate, mayBeEmpty: true });
  return { ...stream, format: { ...stream.format, channelMask: format.channelMask } };
}

/** Opens the samples as the file stores them, even if they are a bitstream. */
export async function openStored({ path, plain, parts }: AudioSource, options: PcmOptions): Promise<PcmStream> {
  const { ffmpeg, context, startSeconds, durationSeconds, sampleRate } = options;
  const open: Opener = (request) => openSingle(findFfmpeg(ffmpeg), request, context);
  if (!plain) {
    if (parts.length > 1) return openChain(open, parts, options);
    const mayBeEmpty = Boolean(startSeconds) || durationSeconds !== undefined;
    return open({ ...parts[0]!, startSeconds, durationSeconds, sampleRate, mayBeEmpty });
  }
  const excerpt = excerptOf(plain, options);
  if (sampleRate === undefined || sampleRate === plain.format.sampleRate) return openPlain(path, excerpt, context);
  if (excerpt.declaredBytes > 0 && excerpt.start < statSync(path).size)
    return openResampled(open, path, excerpt, sampleRate);
  // ffmpeg takes no empty range.
  return openPlain(path, { ...excerpt, format: { ...excerpt.format, sampleRate } }, context);
}
