import { withFile } from '../base/file-source.ts';
import type { TaskContext } from '../base/supervision.ts';
import type { DecodeRequest } from './decode-arguments.ts';
import { Undecodable } from './decode-failure.ts';
import { Decoder } from './decoder.ts';
import { checkChannels, checkDsdRate, checkRate } from './limits.ts';
import type { Recording } from './recording.ts';

export interface OpenedDecoder {
  decoder: Decoder;
  /** Differs from the stream's rate only for DSD, for which it is an eighth of the bit rate. */
  sourceRate: number;
}

const HEAD_BYTES = 36;
const WAVPACK_DSD_FLAG = 0x80;

function isDsd(head: string): boolean {
  return /^(DSD |FRM8)/.test(head) || (head.startsWith('wvpk') && (head.charCodeAt(27) & WAVPACK_DSD_FLAG) !== 0);
}

/** DSD's noise rises steeply above the audible band. Players filter it out, and it would count as loudness and peak. */
export function decimatedRate(decodedRate: number): number {
  return decodedRate % 48000 === 0 ? 96000 : 88200;
}

/** ffmpeg 7.0's own decoder gives wideband Speex twice its length, and 4 dB too little. Most builds have the library. */
function openSpeex(program: string, request: DecodeRequest, context: TaskContext): Promise<Decoder> {
  return Decoder.open(program, { ...request, codec: 'libspeex', inGraph: false }, context).catch((error: unknown) => {
    if (error instanceof Undecodable && error.complaint?.includes('libspeex'))
      return Decoder.open(program, request, context);
    throw error;
  });
}

/** Throws as `openDecoder` does for audio that is beyond the limits. */
export async function replayDecoder(recording: Recording, context: TaskContext): Promise<OpenedDecoder> {
  const decoder = await Decoder.replay(recording.replay(), context);
  checkChannels(decoder.format.channels);
  checkRate(decoder.format.sampleRate);
  return { decoder, sourceRate: decoder.format.sampleRate };
}

/** Starts decoding a file that is within the limits. DSD is decimated, unless the request names a rate of its own. */
export async function openDecoder(
  program: string,
  request: DecodeRequest,
  context: TaskContext,
): Promise<OpenedDecoder> {
  const head = withFile(request.path, (file) => file.read(request.range?.start ?? 0, HEAD_BYTES).toString('latin1'));
  const open = head.startsWith('OggS') && head.endsWith('Speex   ') ? openSpeex : Decoder.open;
  const needsDecimation = !request.raw && isDsd(head) && request.sampleRate === undefined;
  // Given any channel count, even the file's own, ffmpeg remixes surround sound to its default layout for that count.
  const isSurround = (request.channels ?? 0) > 2;

  const decoder = await open(program, isSurround ? { ...request, channels: undefined } : request, context);
  const { sampleRate: sourceRate, channels } = decoder.format;
  try {
    checkChannels(channels);
    (needsDecimation ? checkDsdRate : checkRate)(sourceRate);
  } catch (error) {
    await decoder.close();
    throw error;
  }
  if (!needsDecimation && channels === (request.channels ?? channels)) return { decoder, sourceRate };
  await decoder.close();
  const sampleRate = needsDecimation ? decimatedRate(sourceRate) : request.sampleRate;
  return { decoder: await open(program, { ...request, sampleRate }, context), sourceRate };
}
