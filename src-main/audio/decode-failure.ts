import { cancellation, Problem } from '../../src-shared/problem.ts';
import type { TaskContext } from '../base/supervision.ts';
import { FfmpegProcess, type FfmpegResult } from './ffmpeg-process.ts';
import { HOW_TO_GET_FFMPEG } from './find-ffmpeg.ts';

/** ffmpeg ran to its end, and could make nothing of the file. */
export class Undecodable extends Problem {
  /** The first error in ffmpeg's log. */
  readonly complaint: string | undefined;

  constructor(message: string, complaint?: string) {
    super('failed', message);
    this.complaint = complaint;
  }
}

/** What ffmpeg's common complaints mean. The first of these that matches any line of its log is the cause. */
const CAUSES: [RegExp, string][] = [
  [/Permission denied/, 'permission to read the file was denied'],
  [/Input\/output error/, 'the drive reported an input/output error'],
  [/Cannot allocate memory/, 'ffmpeg ran out of memory'],
  [/Decoder \(codec .*\) not found|no decoder found|Unknown decoder/i, 'this ffmpeg has no decoder for its codec'],
  [/not implemented|not yet implemented/i, 'it uses a feature of its codec that this ffmpeg lacks'],
  [
    /moov atom not found/,
    'the index of its samples (the moov atom) is missing, as in a recording that was not finished',
  ],
  [
    /Invalid data found|Invalid argument|Failed to (read frame size|find two)|End of file|could not find codec/i,
    'the file is damaged, or is not in a format that ffmpeg knows',
  ],
];

/** Why a decode that ran to its end is of no use. */
export function decodeFailure({ exitCode, complaints }: FfmpegResult): Problem {
  const [first] = complaints;
  if (first?.includes('matches no streams')) return new Problem('no-audio', 'The file has no audio stream.');
  if (first?.includes('not on whitelist'))
    return new Problem('failed', 'This is not an audio file, but a playlist, a picture or the like.');
  const cause = CAUSES.find(([pattern]) => complaints.some((complaint) => pattern.test(complaint)))?.[1];
  if (cause) return new Undecodable(`The audio could not be decoded: ${cause}.`, first);
  if (first) return new Undecodable(`The audio could not be decoded. ffmpeg says: ${first}`, first);
  if (exitCode !== 0)
    return new Undecodable(`The audio could not be decoded: ffmpeg ended with exit code ${exitCode}.`);
  return new Undecodable(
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
