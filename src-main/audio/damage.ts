import { FORMATS } from '../../src-shared/formats.ts';
import type { StreamHints } from '../base/stream-hints.ts';
import type { Complaint, FrameLog } from './frame-log.ts';

export const EXACT_SLACK_SECONDS = 0.005;
/** Encoder delay and padding, which headers and decoders count in different ways. */
const CODEC_SLACK = { seconds: 0.25, frames: 4096 };
const CONTAINER_SLACK_SECONDS = 1;
/** ffmpeg 7 decodes up to a queue of frames ahead of its filters, so a complaint can be logged that much early. */
const FRAMES_BEFORE_EDGE = 12;
const FRAMES_AFTER_EDGE = 3;

/** Says so if the audio is clearly shorter than its header says. */
export function shortfall(seconds: number, declaredSeconds: number | null, slackSeconds: number): string | null {
  if (declaredSeconds === null || declaredSeconds - seconds <= slackSeconds) return null;
  return `${(declaredSeconds - seconds).toFixed(2)} of the ${declaredSeconds.toFixed(2)} seconds that the header promises are missing.`;
}

/** Whether it would be noticed if ffmpeg stopped halfway without a complaint. */
export function noticesEarlyEnd({ format, declaredSeconds }: StreamHints): boolean {
  return declaredSeconds !== null || FORMATS[format].length === 'read-to-end';
}

export function slackSeconds({ format, sampleRate }: StreamHints, hasComplaints: boolean): number {
  if (FORMATS[format].length === 'exact') return EXACT_SLACK_SECONDS;
  if (FORMATS[format].length === 'loose' && !hasComplaints) return CONTAINER_SLACK_SECONDS;
  return Math.max(CODEC_SLACK.seconds, CODEC_SLACK.frames / (sampleRate ?? Infinity));
}

/**
 * Says so if ffmpeg complained in the midst of the audio. Complaints at its edges are about tags, padding or the
 * stub of a frame. Where two files were joined, the format changes or the first one's declared length ends.
 */
export function droppedFrames(frameLog: FrameLog, hints: StreamHints): string | null {
  const edges = frameLog.stretches.slice(1).map((stretch) => stretch.startSeconds);
  if (hints.declaredSeconds !== null) edges.push(hints.declaredSeconds);
  if (noticesEarlyEnd(hints)) edges.push(0, frameLog.seconds);
  // A decoder that went on for this long did not give up at a complaint about the start.
  else if (frameLog.seconds > CONTAINER_SLACK_SECONDS) edges.push(0);
  const isAtEdge = ({ atSeconds, frameSeconds }: Complaint): boolean =>
    edges.some(
      (edge) =>
        atSeconds >= edge - FRAMES_BEFORE_EDGE * frameSeconds && atSeconds <= edge + FRAMES_AFTER_EDGE * frameSeconds,
    );
  const complaint = frameLog.complaints.find((candidate) => !isAtEdge(candidate));
  return complaint
    ? `Audio was lost about ${Math.round(complaint.atSeconds)} seconds in. ffmpeg says: ${complaint.message}`
    : null;
}
