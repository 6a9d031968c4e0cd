import { cancellation, Problem } from '../../src-shared/problem.ts';
import type { TaskContext } from '../base/supervision.ts';
import { FfmpegProcess, type FfmpegResult } from './ffmpeg-process.ts';
import { HOW_TO_GET_FFMPEG } from './find-ffmpeg.ts';

/** Why a decode that ran to its end is of no use. */
export function decodeFailure({ exitCode, complaints }: FfmpegResult): Problem {
  const [first] = complaints;
  if (first?.includes('matches no streams')) return new Problem('no-audio', 'The file has no audio stream.');
  if (first?.includes('not on whitelist'))
    return new Problem('failed', 'This is not an audio file, but a playlist, a picture or the like.');
  if (first) return new Problem('failed', `The audio could not be decoded. ffmpeg says: ${first}`);
  if (exitCode !== 0)
    return new Problem('failed', `The audio could not be decoded: ffmpeg ended with exit code ${exitCode}.`);
  return new Problem(
    'failed',
    'The decoder gave no samples: the file has none, or this version of ffmpeg cannot decode them.',
  );
}

/** Throws if the program, and not the file, is at fault. This costs a process, so it is asked only after a failure. */
export async function checkIsFfmpeg(program: string, context: TaskContext): Promise<void> {
  const ffmpeg = await FfmpegProcess.start(program, ['-version'], context);
  const answer = Buffer.from((await ffmpeg.read()) ?? []);
  await ffmpeg.stop();
  if (context.isCancelled()) throw cancellation();
  if (answer.includes('ffmpeg version')) return;
  throw new Problem('no-decoder', `${program} is not ffmpeg, or does not run on this computer. ${HOW_TO_GET_FFMPEG}`);
}
