import { EXPORT_FORMATS, type ExportChoices, type ExportFormat } from '../../src-shared/export-values.ts';
import { Problem } from '../../src-shared/problem.ts';
import { fileAddress } from '../audio/ffmpeg-input.ts';
import { FfmpegProcess, type FfmpegResult, runFfmpeg } from '../audio/ffmpeg-process.ts';
import { findFfmpeg } from '../audio/find-ffmpeg.ts';
import type { PcmFormat } from '../base/pcm-format.ts';
import type { TaskContext } from '../base/supervision.ts';
import { outputRate } from './output-format.ts';
import type { Depth } from './source-facts.ts';

export interface Encoding extends Pick<ExportChoices, 'format' | 'quality'> {
  /** The format of the samples that the encoder is given. */
  pcm: PcmFormat;
  /** Samples come as floats, or else at the top of 16 or 32 bits. */
  depth: Depth;
  durationSeconds: number;
}

const LOSSY_ENCODERS: Partial<Record<ExportFormat, string>> = { mp3: 'libmp3lame', opus: 'libopus', aac: 'aac' };
const LAME_QUALITY = { small: 5, standard: 2, best: 0 };
const KILOBITS_PER_CHANNEL = {
  opus: { small: 48, standard: 80, best: 112 },
  aac: { small: 64, standard: 96, best: 128 },
};
/** A WAV file's sizes have 32 bits. This leaves room for the largest tags. */
const MOST_RIFF_AUDIO_BYTES = 2 ** 32 - 2 ** 28;

function wavArguments({ pcm, depth, durationSeconds }: Encoding): string[] {
  const bytes = durationSeconds * pcm.sampleRate * pcm.channels * (depth === 'float' ? 4 : depth / 8);
  const codec = depth === 'float' ? 'pcm_f32le' : depth === 8 ? 'pcm_u8' : `pcm_s${depth}le`;
  const rf64 = bytes > MOST_RIFF_AUDIO_BYTES ? 'always' : 'never';
  // `bitexact` keeps ffmpeg's own INFO list out, and `unofficial` lets in speakers beyond Microsoft's eighteen.
  return ['-c:a', codec, '-rf64', rf64, '-fflags', '+bitexact', '-strict', 'unofficial', '-f', 'wav'];
}

function outputArguments(encoding: Encoding): string[] {
  const { format, quality, pcm, depth } = encoding;
  if (format === 'wav') return wavArguments(encoding);
  if (format === 'flac') return ['-c:a', 'flac', '-bits_per_raw_sample', String(depth), '-f', 'flac'];
  const codec = ['-c:a', LOSSY_ENCODERS[format]!];
  if (format === 'mp3') return [...codec, '-q:a', String(LAME_QUALITY[quality]), '-id3v2_version', '0', '-f', 'mp3'];
  const bitRate = ['-b:a', `${KILOBITS_PER_CHANNEL[format][quality] * pcm.channels}k`];
  if (format === 'aac') return [...codec, ...bitRate, '-f', 'ipod'];
  return [...codec, ...bitRate, '-mapping_family', pcm.channels > 2 ? '1' : '0', '-f', 'opus'];
}

export function encoderArguments(encoding: Encoding, path: string): string[] {
  const { format, depth, pcm } = encoding;
  // A FLAC file's layout is in its tags, and the encoder complains of any that is not its own.
  const hasLayout = pcm.channels > 2 && pcm.channelMask !== 0 && format !== 'flac';
  return [
    ...['-filter_threads', '1', '-guess_layout_max', '2'],
    ...['-f', depth === 'float' ? 'f32le' : depth <= 16 ? 's16le' : 's32le'],
    ...['-ar', String(pcm.sampleRate), '-ac', String(pcm.channels)],
    ...(hasLayout ? ['-channel_layout', `0x${(pcm.channelMask >>> 0).toString(16)}`] : []),
    // Nothing needs probing, and ffmpeg would hold five seconds of audio back for it.
    ...['-probesize', '32', '-analyzeduration', '1', '-i', 'pipe:0'],
    ...['-ar', String(outputRate(format, pcm.sampleRate)), '-threads', '1', '-flush_packets', '0'],
    ...outputArguments(encoding),
    ...['-y', fileAddress(path)],
  ];
}

function missingEncoder(program: string, format: ExportFormat): Problem {
  const { name } = EXPORT_FORMATS[format];
  return new Problem(
    'no-decoder',
    `This ffmpeg (${program}) has no ${name} encoder (${LOSSY_ENCODERS[format] ?? format}). Choose another format, or ` +
      'give the path of a complete ffmpeg in the settings or in EVENGAIN_FFMPEG.',
  );
}

/** Throws before any long work if ffmpeg lacks the encoder. Builds leave out only lossy encoders, so only those are checked. */
export async function checkEncoder(
  { ffmpeg, format }: { ffmpeg: string | null; format: ExportFormat },
  context: TaskContext,
): Promise<void> {
  const program = findFfmpeg(ffmpeg);
  if (!LOSSY_ENCODERS[format]) return;
  const { output } = await runFfmpeg(program, ['-encoders'], context);
  if (!output.includes(` ${LOSSY_ENCODERS[format]} `)) throw missingEncoder(program, format);
}

/** One run of ffmpeg that writes a file with no tags. Always end with `stop`. */
export class Encoder {
  readonly #program: string;
  readonly #format: ExportFormat;
  readonly #ffmpeg: FfmpegProcess;

  static async start(ffmpeg: string | null, encoding: Encoding, path: string, context: TaskContext): Promise<Encoder> {
    const program = findFfmpeg(ffmpeg);
    const process = await FfmpegProcess.start(program, encoderArguments(encoding, path), context, { takesInput: true });
    return new Encoder(program, encoding.format, process);
  }

  private constructor(program: string, format: ExportFormat, ffmpeg: FfmpegProcess) {
    this.#program = program;
    this.#format = format;
    this.#ffmpeg = ffmpeg;
  }

  async write(samples: ArrayBufferView): Promise<void> {
    if (!(await this.#ffmpeg.write(samples))) throw this.#failure(await this.#ffmpeg.finish());
  }

  /** Some versions exit with 0 after a write has failed, so any complaint counts. */
  async finish(): Promise<void> {
    const result = await this.#ffmpeg.finish();
    if (result.exitCode !== 0 || result.complaints.length > 0) throw this.#failure(result);
  }

  stop(): Promise<void> {
    return this.#ffmpeg.stop();
  }

  #failure({ exitCode, complaints }: FfmpegResult): Problem {
    const said = complaints.join(' ');
    if (/Unknown encoder|Encoder not found/.test(said)) return missingEncoder(this.#program, this.#format);
    if (/No space left|quota exceeded/i.test(said)) return new Problem('failed', 'The disk is full.');
    if (/File too large/.test(said))
      return new Problem('failed', 'The copy is larger than a file on this drive can be.');
    return new Problem('failed', `The encoder failed. ${complaints[0] ?? `ffmpeg ended with exit code ${exitCode}.`}`);
  }
}
