import type { TaskContext } from '../base/supervision.ts';
import { type AudioInput, audioInputArguments } from './decode-arguments.ts';
import { isComplaint, plainMessage } from './ffmpeg-log.ts';
import { runFfmpeg } from './ffmpeg-process.ts';

/** Audio of one rate and channel count. */
export interface Stretch {
  sampleRate: number;
  channels: number;
  startSeconds: number;
}

export interface Complaint {
  message: string;
  /** How much audio had come out when the message was logged, and the length of the last frame by then. */
  atSeconds: number;
  frameSeconds: number;
  /** The message came without its log level, and so may be a mere warning. */
  isUnlabelled: boolean;
}

export interface FrameLog {
  seconds: number;
  /** Each stretch differs in format from the one before. */
  stretches: Stretch[];
  complaints: Complaint[];
}

/** Garbage now and then decodes as a frame or two of some other format. */
const SHORTEST_STRETCH_SECONDS = 0.2;
/** A sound file draws far fewer complaints than this, and only at its edges. */
const MOST_COMPLAINTS = 1000;

const FRAME_LINE = /^\[Parsed_ashowinfo.* channels:(\d+) .* rate:(\d+) nb_samples:(\d+) /;
const ERROR_LINE = /^(\[[^\]]* @ [^\]]*\] )*\[(error|fatal)\] /;
/** A frame's line is written in pieces. A message from another of ffmpeg 7's threads can land among them, unlabelled. */
const INTERRUPTED_LINE = /^\[Parsed_ashowinfo.*(?:[: ][0-9A-F]{8} |plane_checksums: \[ )(.+)$/;

export function isSameShape(
  a: Pick<Stretch, 'sampleRate' | 'channels'>,
  b?: Pick<Stretch, 'sampleRate' | 'channels'>,
): boolean {
  return a.sampleRate === b?.sampleRate && a.channels === b.channels;
}

/**
 * Decodes to nothing, with a log line for each frame, to learn where the format changes and where ffmpeg complains. Its
 * samples and its complaints otherwise come through separate pipes, in no known order. Only odd files need this.
 */
export async function logFrames(program: string, input: AudioInput, context: TaskContext): Promise<FrameLog> {
  const frameLog: FrameLog = { seconds: 0, stretches: [], complaints: [] };
  let current: Stretch | undefined;
  let frameSeconds = 0;

  function onFrame(channels: number, sampleRate: number, frames: number): void {
    if (!current || !isSameShape({ sampleRate, channels }, current)) {
      current = { sampleRate, channels, startSeconds: frameLog.seconds };
    }
    frameSeconds = frames / sampleRate;
    frameLog.seconds += frameSeconds;
    const lasts = frameLog.seconds - current.startSeconds >= SHORTEST_STRETCH_SECONDS;
    if (lasts && !isSameShape(current, frameLog.stretches.at(-1))) frameLog.stretches.push(current);
  }

  function onLog(line: string): void {
    const frame = FRAME_LINE.exec(line);
    if (frame) onFrame(Number(frame[1]), Number(frame[2]), Number(frame[3]));
    const isUnlabelled = !ERROR_LINE.test(line);
    if (isUnlabelled && line.endsWith(' ]')) return;
    const error = isUnlabelled ? INTERRUPTED_LINE.exec(line)?.[1] : line;
    if (error && isComplaint(error) && frameLog.complaints.length < MOST_COMPLAINTS) {
      frameLog.complaints.push({
        message: plainMessage(error),
        atSeconds: frameLog.seconds,
        frameSeconds,
        isUnlabelled,
      });
    }
  }

  await runFfmpeg(program, [...audioInputArguments(input), '-af', 'ashowinfo', '-f', 'null', '-'], context, { onLog });
  return frameLog;
}
