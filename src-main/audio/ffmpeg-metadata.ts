import { type Format, FORMATS } from '../../src-shared/formats.ts';
import type { TaskContext } from '../base/supervision.ts';
import { inputArguments } from './ffmpeg-input.ts';
import { runFfmpeg } from './ffmpeg-process.ts';
import { findFfmpeg } from './find-ffmpeg.ts';

/** A file as ffmpeg sees it. */
export interface FfmpegMetadata {
  tags: [name: string, value: string][];
  /** ffmpeg's line for each stream, such as `Stream #0:0: Audio: alac, 96000 Hz, stereo, s32p (24 bit)`. */
  streams: string[];
}

/** In the ffmetadata format a backslash escapes any character, a line break too, and `;` starts a comment. */
const ENTRY = /^(?!;)((?:\\.|[^\\=\n])+)=((?:\\.|[^\\\n])*)/gms;
const STREAM_LINE = /^(\[\w+\])?\s*Stream #0:/;

function unescaped(text: string): string {
  return text.replace(/\\(.)/gs, '$1');
}

/** Null if ffmpeg cannot open the file. `ffmpeg` is the user's setting. */
export async function readFfmpegMetadata(
  { path, format, ffmpeg }: { path: string; format: Format; ffmpeg: string | null },
  context: TaskContext,
): Promise<FfmpegMetadata | null> {
  const { demuxer, framing } = FORMATS[format];
  const streams: string[] = [];
  const onLog = (line: string): void => void (STREAM_LINE.test(line) && streams.push(line));
  const args = [
    ...inputArguments(path, demuxer),
    // Ogg's tags belong to the stream, and all others to the file.
    ...['-map_metadata', framing === 'ogg' ? '0:s:a:0' : '0', '-map_chapters', '-1'],
    ...['-f', 'ffmetadata', 'pipe:1'],
  ];
  const { exitCode, output } = await runFfmpeg(findFfmpeg(ffmpeg), args, context, { onLog });
  if (exitCode !== 0) return null;
  const entries = [...output.toString().matchAll(ENTRY)];
  return { streams, tags: entries.map(([, name, value]) => [unescaped(name!), unescaped(value!)]) };
}
