import type { PcmFormat } from '../../base/pcm-format.ts';
import type { AudioSource } from '../audio-source.ts';
import type { AudioInput } from '../decode-arguments.ts';
import { Undecodable } from '../decode-failure.ts';
import { Decoder, type Feed } from '../decoder.ts';
import { findFfmpeg } from '../find-ffmpeg.ts';
import { decimatedRate } from '../open-decoder.ts';
import { openStored, type PcmOptions, type PcmStream } from '../stored-pcm.ts';
import { type Carriage, UndecodedBitstream } from './carriage.ts';
import { unwrapperFor } from './unwrap.ts';
import { isLoud } from './words.ts';

export interface CarriedAudio extends PcmStream {
  readonly decoder: Decoder;
  /** The rate of the samples, except for DSD, for which it is an eighth of the bit rate. */
  readonly sourceRate: number;
  /** How much of the carrier has been neither silence nor padding so far. The audio should be at least as long. */
  carriedSeconds(): number;
}

const BLOCK_FRAMES = 8192;

function inputFor(path: string, { wrapping, demuxer }: Carriage, carrier: PcmFormat): AudioInput {
  const input = { path, demuxer: demuxer!, isPiped: true };
  if (wrapping !== 'dop') return input;
  // ffmpeg has no demuxer for bare DSD, but the one for bare bytes does as well.
  return { ...input, codec: 'dsd_msbf', raw: { sampleRate: 2 * carrier.sampleRate, channels: carrier.channels } };
}

/** Decodes the audio that a bitstream carries. Its time starts where the silence before it ends. */
export async function openCarried(source: AudioSource, carriage: Carriage, options: PcmOptions): Promise<CarriedAudio> {
  if (carriage.demuxer === null) throw new UndecodedBitstream(carriage.kind);
  const { ffmpeg, context, startSeconds = 0, durationSeconds } = options;
  const program = findFfmpeg(ffmpeg);
  const carrier = await openStored(source, { ffmpeg, context, startSeconds: carriage.startSeconds + startSeconds });
  const { channels, sampleRate: carrierRate } = carrier.format;
  const unwrap = unwrapperFor(carriage, channels);
  const samples = new Float32Array(BLOCK_FRAMES * channels);
  const bytes = Buffer.alloc(2 * samples.length);
  let loudSamples = 0;

  const feed: Feed = async () => {
    const block = samples.subarray(0, (await carrier.read(samples)) * channels);
    for (const sample of block) if (isLoud(sample)) loudSamples++;
    return block.length > 0 ? bytes.subarray(0, unwrap(block, bytes)) : null;
  };

  const input = inputFor(source.path, carriage, carrier.format);
  const sampleRate = options.sampleRate ?? (input.raw && decimatedRate(input.raw.sampleRate));
  const decoder = await Decoder.open(program, { ...input, sampleRate, durationSeconds }, context, feed).catch(
    async (error: unknown) => {
      await carrier.close();
      throw error instanceof Undecodable ? new UndecodedBitstream(carriage.kind) : error;
    },
  );
  return {
    decoder,
    format: input.raw ? { ...decoder.format, channelMask: carrier.format.channelMask } : decoder.format,
    sourceRate: input.raw?.sampleRate ?? decoder.format.sampleRate,
    carriedSeconds: () => loudSamples / channels / carrierRate,
    async read(target) {
      const frames = await decoder.read(target);
      if (frames > 0) return frames;
      const { exitCode } = await decoder.finish();
      if (exitCode !== 0 || (decoder.framesRead === 0 && startSeconds === 0))
        throw new UndecodedBitstream(carriage.kind);
      return 0;
    },
    async close() {
      await Promise.all([decoder.close(), carrier.close()]);
    },
  };
}
