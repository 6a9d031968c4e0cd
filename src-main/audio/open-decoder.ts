import { Problem } from '../../src-shared/problem.ts';
import type { ByteSource } from '../base/byte-source.ts';
import { withFile } from '../base/file-source.ts';
import type { TaskContext } from '../base/supervision.ts';
import type { DecodeRequest } from './decode-arguments.ts';
import { Decoder } from './decoder.ts';
import { checkChannels, checkDsdRate, checkRate } from './limits.ts';

const WAVPACK_DSD_FLAG = 0x80;

function isDsd(file: ByteSource): boolean {
  const head = file.read(0, 28);
  const magic = head.toString('latin1', 0, 4);
  return magic === 'DSD ' || magic === 'FRM8' || (magic === 'wvpk' && ((head[27] ?? 0) & WAVPACK_DSD_FLAG) !== 0);
}

/** DSD's noise rises steeply above the audible band. Players filter it out, and it would count as loudness and peak. */
function decimatedRate(decodedRate: number): number {
  return decodedRate % 48000 === 0 ? 96000 : 88200;
}

export interface OpenedDecoder {
  decoder: Decoder;
  /** Differs from the stream's rate only for DSD, for which it is an eighth of the bit rate. */
  sourceRate: number;
}

/** Starts decoding a file that is within the limits. DSD is decimated, unless the request names a rate of its own. */
export async function openDecoder(
  program: string,
  request: DecodeRequest,
  context: TaskContext,
): Promise<OpenedDecoder> {
  const needsDecimation = withFile(request.path, (file) => {
    if (file.size === 0) throw new Problem('failed', 'The file is empty.');
    return request.sampleRate === undefined && isDsd(file);
  });
  const decoder = await Decoder.open(program, request, context);
  const { sampleRate: sourceRate, channels } = decoder.format;
  try {
    checkChannels(channels);
    (needsDecimation ? checkDsdRate : checkRate)(sourceRate);
  } catch (error) {
    await decoder.close();
    throw error;
  }
  if (!needsDecimation) return { decoder, sourceRate };
  await decoder.close();
  return {
    decoder: await Decoder.open(program, { ...request, sampleRate: decimatedRate(sourceRate) }, context),
    sourceRate,
  };
}
