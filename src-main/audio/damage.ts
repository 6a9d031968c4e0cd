import type { Format } from '../../src-shared/formats.ts';
import type { StreamHints } from '../base/stream-hints.ts';
import type { Complaint, Survey } from './survey.ts';

/** Their headers count the samples. */
const EXACT_LENGTH: Format[] = ['flac', 'wavpack', 'ape', 'tta'];
/** Their headers give the length of the whole, which a video stream or an edit list can set apart from the audio's. */
const LOOSE_LENGTH: Format[] = ['mp4', 'matroska', 'asf', 'other'];
/** ffmpeg reads these to their end whatever it meets. */
const READ_TO_THE_END: Format[] = ['mp3', 'mp2', 'vorbis', 'opus', 'speex', 'oggflac'];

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

/** Whether audio that was given up halfway would show without a complaint from ffmpeg. */
export function noticesEarlyEnd({ format, declaredSeconds }: StreamHints): boolean {
  return declaredSeconds !== null || READ_TO_THE_END.includes(format);
}

export function slackSeconds({ format, sampleRate }: StreamHints, hasComplaints: boolean): number {
  if (EXACT_LENGTH.includes(format)) return EXACT_SLACK_SECONDS;
  if (LOOSE_LENGTH.includes(format) && !hasComplaints) return CONTAINER_SLACK_SECONDS;
  return Math.max(CODEC_SLACK.seconds, CODEC_SLACK.frames / (sampleRate ?? Infinity));
}

/**
 * Says so if ffmpeg complained in the midst of the audio. Complaints at its edges are about tags, padding or the
 * stub of a frame. Where two files were joined, the format changes or the first one's declared length ends.
 */
export function droppedFrames(survey: Survey, hints: StreamHints): string | null {
  const edges = survey.stretches.slice(1).map((stretch) => stretch.startSeconds);
  if (hints.declaredSeconds !== null) edges.push(hints.declaredSeconds);
  if (noticesEarlyEnd(hints)) edges.push(0, survey.seconds);
  const isAtEdge = ({ atSeconds, frameSeconds }: Complaint): boolean =>
    edges.some(
      (edge) =>
        atSeconds >= edge - FRAMES_BEFORE_EDGE * frameSeconds && atSeconds <= edge + FRAMES_AFTER_EDGE * frameSeconds,
    );
  const complaint = survey.complaints.find((candidate) => !isAtEdge(candidate));
  return complaint
    ? `Audio was lost about ${Math.round(complaint.atSeconds)} seconds in. ffmpeg says: ${complaint.message}`
    : null;
}
