// Starting ffmpeg takes longer than decoding a few seconds, so short files share a process. Each has a filter graph and
// a pipe of its own, and gives the very bytes that it would give alone.
import { Problem } from '../../src-shared/problem.ts';
import type { StreamHints } from '../base/stream-hints.ts';
import type { TaskContext } from '../base/supervision.ts';
import { type AudioSource, hintsOfStream } from './audio-source.ts';
import { jointArguments, type DecodeRequest } from './decode-arguments.ts';
import { FfmpegProcess } from './ffmpeg-process.ts';
import { quickOptions } from './read-coded.ts';
import { Pages, Recording } from './recording.ts';

/** How many bytes of samples one process should give, by the files' headers. That is 95 s of stereo floats at 44.1 kHz. */
export const JOINT_BYTES = 32 * 2 ** 20;
/** A header may be wrong, or state no length. */
const MOST_BYTES = 2 * JOINT_BYTES;
/** 64 kbit/s, for a file that states no length. */
const ASSUMED_BYTES_PER_SECOND = 8000;

/** The memory is given back once no short files have come for this long. */
const KEPT_MS = 5000;

let kept: { pages: Pages; timer: NodeJS.Timeout } | undefined;

function emptyPages(): Pages {
  kept ??= { pages: new Pages(MOST_BYTES), timer: setTimeout(() => (kept = undefined), KEPT_MS).unref() };
  kept.timer.refresh();
  kept.pages.releaseAll();
  return kept.pages;
}

/** Null for audio that cannot be decoded together with other audio. */
export function jointRequest({ plain, parts, streams, damage }: AudioSource, hints: StreamHints): DecodeRequest | null {
  if (plain || damage !== null || parts.length !== 1) return null;
  const request = { ...parts[0]!, ...quickOptions(parts, hintsOfStream(streams, hints)) };
  return request.inGraph && request.demuxer ? request : null;
}

export function expectedBytes({ sixteenBit }: DecodeRequest, hints: StreamHints, fileSize: number): number {
  const seconds = hints.declaredSeconds ?? fileSize / ASSUMED_BYTES_PER_SECOND;
  return seconds * (hints.sampleRate ?? 48000) * (hints.channels ?? 2) * (sixteenBit ? 2 : 4);
}

/**
 * The recordings are valid until this thread's next call. Null if anything at all went amiss, since ffmpeg does not say
 * which file a complaint is about.
 */
export async function decodeTogether(
  program: string,
  requests: DecodeRequest[],
  context: TaskContext,
): Promise<Recording[] | null> {
  const pages = emptyPages();
  let ffmpeg: FfmpegProcess | undefined;
  try {
    const recordings = requests.map(() => new Recording(pages));
    ffmpeg = await FfmpegProcess.start(program, jointArguments(requests), context, { extraOutputs: requests.length });
    await ffmpeg.pourExtras(recordings);
    const { exitCode, complaints } = await ffmpeg.finish();
    return exitCode === 0 && complaints.length === 0 ? recordings : null;
  } catch (error) {
    if (error instanceof RangeError || (error instanceof Problem && error.kind !== 'cancelled')) return null;
    throw error;
  } finally {
    await ffmpeg?.stop();
  }
}
