import { FORMATS } from '../../src-shared/formats.ts';
import { Problem } from '../../src-shared/problem.ts';
import type { PcmFormat } from '../base/pcm-format.ts';
import type { StreamHints } from '../base/stream-hints.ts';
import type { TaskContext } from '../base/supervision.ts';
import { droppedFrames, EXACT_SLACK_SECONDS, noticesEarlyEnd, shortfall, slackSeconds } from './damage.ts';
import type { AudioInput, DecodeRequest } from './decode-arguments.ts';
import { decodeFailure } from './decode-failure.ts';
import type { PcmSink } from './decoder.ts';
import { type FfmpegResult, Halted } from './ffmpeg-process.ts';
import { isSameShape, type FrameLog, logFrames } from './frame-log.ts';
import { openDecoder, replayDecoder } from './open-decoder.ts';
import type { Recording } from './recording.ts';

export interface CodedAudio<Sink> {
  program: string;
  /** Decoded one after another, as one stream. */
  parts: AudioInput[];
  hints: StreamHints;
  /** The container holds all the bytes that it announces. */
  isWhole: boolean;
  /** The quick decode of the only part, if that has been made already. */
  recording?: Recording;
  context: TaskContext;
  /** Called again to start over. */
  begin(format: PcmFormat): Sink;
}

export interface AudioRead<Sink> {
  sink: Sink;
  /** The rate that the sink was given. For DSD it is an eighth of the bit rate instead. */
  sourceRate: number;
  decoder: string;
  damage: string | null;
}

interface Pass<Sink> {
  sink: Sink;
  format: PcmFormat;
  sourceRate: number;
  decoder: string;
  seconds: number;
  /** One for each part, unless the pass stopped before a part of another format. */
  results: FfmpegResult[];
}

async function decodeParts<Sink extends PcmSink>(
  audio: CodedAudio<Sink>,
  options: Partial<DecodeRequest>,
): Promise<Pass<Sink>> {
  let pass: Pass<Sink> | undefined;
  for (const part of audio.parts) {
    const { decoder, sourceRate } = await (audio.recording
      ? replayDecoder(audio.recording, audio.context)
      : openDecoder(audio.program, { ...part, ...options }, audio.context));
    try {
      const { format } = decoder;
      pass ??= { sink: audio.begin(format), format, sourceRate, decoder: decoder.version, seconds: 0, results: [] };
      if (!isSameShape(format, pass.format)) break;
      await decoder.pour(pass.sink);
      pass.seconds += decoder.framesRead / format.sampleRate;
      pass.results.push(await decoder.finish());
    } finally {
      await decoder.close();
    }
  }
  return pass!;
}

/** The quickest way to decode a sound file. */
export function quickOptions(parts: AudioInput[], hints: StreamHints): Partial<DecodeRequest> {
  const sixteenBit =
    parts.length === 1 && FORMATS[hints.format].coding === 'integers' && (hints.bitsPerSample ?? Infinity) <= 16;
  // In the graph, some versions expect the samples of an MP3 decoder from MP2.
  const inGraph = noticesEarlyEnd(hints) && hints.format !== 'mp2';
  return { bulk: true, inGraph, sixteenBit };
}

/** Null if ffmpeg cannot decode this file the quick way. */
function quickPass<Sink extends PcmSink>(audio: CodedAudio<Sink>): Promise<Pass<Sink> | null> {
  return decodeParts(audio, quickOptions(audio.parts, audio.hints)).catch((error: unknown) => {
    if (error instanceof Problem && error.kind === 'failed' && !(error instanceof Halted)) return null;
    throw error;
  });
}

function ranToItsEnd({ results, seconds }: Pass<unknown>, partCount: number): boolean {
  return seconds > 0 && results.length === partCount && results.every(({ exitCode }) => exitCode === 0);
}

function isFlawless({ results, seconds }: Pass<unknown>, hints: StreamHints): boolean {
  const isShort = shortfall(seconds, hints.declaredSeconds, slackSeconds(hints, true)) !== null;
  return !isShort && results.every(({ complaints }) => complaints.length === 0);
}

/** Converts audio of several formats to one that loses nothing of any. */
function conversionFor(frameLogs: FrameLog[]): Pick<DecodeRequest, 'sampleRate' | 'channels'> {
  const stretches = frameLogs.flatMap((frameLog) => frameLog.stretches);
  if (frameLogs.length === 1 && stretches.length <= 1) return {};
  const widest = (key: 'sampleRate' | 'channels'): number =>
    stretches.reduce((most, stretch) => Math.max(most, stretch[key]), 0);
  return { sampleRate: widest('sampleRate') || 48000, channels: widest('channels') || 2 };
}

/**
 * Decodes all of a file's audio into a sink, and says whether any was lost. A sound file takes one decode. Any other has
 * its frames logged, and is decoded again if the first decode missed some of it, as it does where the format changes.
 */
export async function readCoded<Sink extends PcmSink>(audio: CodedAudio<Sink>): Promise<AudioRead<Sink>> {
  const { program, parts, hints, context } = audio;
  const quick = await quickPass(audio);
  const whole = quick && ranToItsEnd(quick, parts.length) ? quick : null;
  if (whole && isFlawless(whole, hints))
    return { sink: whole.sink, sourceRate: whole.sourceRate, decoder: whole.decoder, damage: null };
  if (audio.recording) return readCoded({ ...audio, recording: undefined });

  const frameLogs: FrameLog[] = [];
  for (const part of parts) frameLogs.push(await logFrames(program, part, context));
  const loggedSeconds = frameLogs.reduce((sum, frameLog) => sum + frameLog.seconds, 0);
  const pass =
    whole && !shortfall(whole.seconds, loggedSeconds, EXACT_SLACK_SECONDS)
      ? whole
      : await decodeParts(audio, conversionFor(frameLogs));
  const failed = pass.seconds === 0 ? pass.results[0] : pass.results.find(({ exitCode }) => exitCode !== 0);
  if (failed) throw decodeFailure(failed);

  // A decode logs nothing but errors. If it logged none, the frame log's messages of unknown level were mere warnings.
  if (pass.results.every(({ complaints }) => complaints.length === 0)) {
    for (const frameLog of frameLogs)
      frameLog.complaints = frameLog.complaints.filter(({ isUnlabelled }) => !isUnlabelled);
  }
  const hasComplaints = frameLogs.some((frameLog) => frameLog.complaints.length > 0);
  // If a whole container decodes without a complaint, an edit list or a late start explains a longer declared length.
  const declaredSeconds = audio.isWhole && !hasComplaints ? null : hints.declaredSeconds;
  const damage =
    shortfall(pass.seconds, declaredSeconds, slackSeconds(hints, hasComplaints)) ??
    frameLogs.map((frameLog) => droppedFrames(frameLog, hints)).find(Boolean);
  return { sink: pass.sink, sourceRate: pass.sourceRate, decoder: pass.decoder, damage: damage ?? null };
}
