import type { Format } from '../../src-shared/formats.ts';
import type { PcmFormat } from '../base/pcm-format.ts';
import type { StreamHints } from '../base/stream-hints.ts';
import type { TaskContext } from '../base/supervision.ts';
import { droppedFrames, shortfall, slackSeconds } from './damage.ts';
import type { AudioInput, DecodeRequest } from './decode-arguments.ts';
import { decodeFailure } from './decode-failure.ts';
import type { FfmpegResult } from './ffmpeg-process.ts';
import { openDecoder } from './open-decoder.ts';
import { isSameShape, type Survey, surveyAudio } from './survey.ts';

/** Takes samples through a buffer of its own. */
export interface PcmSink {
  readonly input: Uint8Array;
  consume(frames: number): void;
}

export interface CodedAudio<Sink> {
  program: string;
  /** Decoded one after another, as one stream. */
  parts: AudioInput[];
  hints: StreamHints;
  context: TaskContext;
  /** Called again, to start over, if the format turns out to change on the way. */
  begin(format: PcmFormat): Sink;
}

export interface AudioRead<Sink> {
  sink: Sink;
  /** The rate that the sink was given, except for DSD. */
  sourceRate: number;
  damage: string | null;
}

interface Pass<Sink> {
  sink: Sink;
  format: PcmFormat;
  sourceRate: number;
  seconds: number;
  /** One for each part, unless the pass stopped before a part of another format. */
  results: FfmpegResult[];
}

/** Formats that hold nothing but integers, and whose headers cannot be wrong about their width. */
const INTEGER_FORMATS: Format[] = ['flac', 'oggflac', 'wavpack', 'ape', 'tak', 'tta'];

async function decodeParts<Sink extends PcmSink>(
  audio: CodedAudio<Sink>,
  options: Partial<DecodeRequest>,
): Promise<Pass<Sink>> {
  let pass: Pass<Sink> | undefined;
  for (const part of audio.parts) {
    const { decoder, sourceRate } = await openDecoder(audio.program, { ...part, ...options }, audio.context);
    try {
      const { format } = decoder;
      pass ??= { sink: audio.begin(format), format, sourceRate, seconds: 0, results: [] };
      if (!isSameShape(format, pass.format)) break;
      for (let frames; (frames = await decoder.read(pass.sink.input)) > 0;) pass.sink.consume(frames);
      pass.seconds += decoder.framesRead / format.sampleRate;
      pass.results.push(await decoder.finish());
    } finally {
      await decoder.close();
    }
  }
  return pass!;
}

/** A format that loses nothing of any stretch. */
function widestFormat(surveys: Survey[], first: PcmFormat): Pick<PcmFormat, 'sampleRate' | 'channels'> {
  const stretches = surveys.flatMap((survey) => survey.stretches);
  const widest = (key: 'sampleRate' | 'channels'): number =>
    stretches.reduce((most, stretch) => Math.max(most, stretch[key]), 0) || first[key];
  return { sampleRate: widest('sampleRate'), channels: widest('channels') };
}

/**
 * Decodes all of a file's audio into a sink, and says whether any was lost. A sound file takes one decode. One that
 * draws a complaint is surveyed, and one whose format changes is then decoded again, converted to the widest.
 */
export async function readCoded<Sink extends PcmSink>(audio: CodedAudio<Sink>): Promise<AudioRead<Sink>> {
  const { program, parts, hints, context } = audio;
  const sixteenBit =
    parts.length === 1 && INTEGER_FORMATS.includes(hints.format) && (hints.bitsPerSample ?? Infinity) <= 16;
  let pass = await decodeParts(audio, { bulk: true, sixteenBit });

  const stoppedEarly = pass.results.length < parts.length || pass.results.some(({ exitCode }) => exitCode !== 0);
  const surveys: Survey[] = [];
  for (const [index, part] of parts.entries()) {
    if (stoppedEarly || pass.results[index]!.complaints.length > 0)
      surveys.push(await surveyAudio(program, part, context));
  }
  if (stoppedEarly) pass = await decodeParts(audio, widestFormat(surveys, pass.format));

  const failed = pass.seconds === 0 ? pass.results[0] : pass.results.find(({ exitCode }) => exitCode !== 0);
  if (failed) throw decodeFailure(failed);
  const hasComplaints = surveys.some((survey) => survey.complaints.length > 0);
  const damage =
    shortfall(pass.seconds, hints.declaredSeconds, slackSeconds(hints, hasComplaints)) ??
    surveys.map((survey) => droppedFrames(survey, hints)).find(Boolean);
  return { sink: pass.sink, sourceRate: pass.sourceRate, damage: damage ?? null };
}
