import { FORMATS } from '../../src-shared/formats.ts';
import { audioStreamsOf } from '../audio/audio-streams.ts';
import { inputArguments } from '../audio/ffmpeg-input.ts';
import { readFfmpegMetadata } from '../audio/ffmpeg-metadata.ts';
import { runFfmpeg } from '../audio/ffmpeg-process.ts';
import { findFfmpeg } from '../audio/find-ffmpeg.ts';
import { findPlainLayout } from '../audio/plain-layout.ts';
import { withFileAsync } from '../base/file-source.ts';
import type { TaskContext } from '../base/supervision.ts';
import { readMetadata } from '../metadata/read-metadata.ts';
import type { Source } from './source.ts';
import { knownName } from '../metadata/carry/field-names.ts';
import type { ForeignTags } from '../metadata/carry/read-tags.ts';

/** The bits of an integer sample. */
export type Depth = number | 'float';

/** Lossy audio has no depth of its own, and nearly all of it was made from CDs. */
const LOSSY_DEPTH = 16;
const DSD_DEPTH = 24;

/** The depth in ffmpeg's description of a stream, such as `alac, 96000 Hz, stereo, s32p (24 bit)`. */
function describedDepth(stream: string): Depth {
  if (/^(dsd_|dst)/.test(stream)) return DSD_DEPTH;
  const [, bits, usedBits] = /, [su](8|16|32|64)p?(?: \((\d+) bit\))?(?:,|$| )/.exec(stream) ?? [];
  if (bits) return Number(usedBits ?? bits);
  return /^(pcm_f|wavpack)/.test(stream) ? 'float' : LOSSY_DEPTH;
}

/** Starts ffmpeg only for containers whose headers leave a doubt. */
export function depthOf(source: Source, context: TaskContext): Promise<Depth> {
  const { path, format } = source;
  return withFileAsync(path, async (file) => {
    const encoding = findPlainLayout(file)?.format.encoding;
    if (encoding) return encoding.kind === 'float' ? 'float' : encoding.bytes * 8;
    if (FORMATS[format].coding === 'lossy') return LOSSY_DEPTH;
    const stated = format === 'flac' ? (await readMetadata(file, format)).hints.bitsPerSample : null;
    if (stated !== null) return stated;
    const lines = (await readFfmpegMetadata(source, context))?.streams ?? [];
    const descriptions = lines.flatMap((line) => /: Audio: (.*)/.exec(line)?.[1] ?? []);
    return describedDepth(descriptions[audioStreamsOf(file, format).chosen] ?? '');
  });
}

/** For containers that music-metadata does not know well. */
export async function tagsByFfmpeg(source: Source, context: TaskContext): Promise<ForeignTags> {
  const { streams = [], tags = [] } = (await readFfmpegMetadata(source, context)) ?? {};
  const fields = tags.map(([name, value]) => ({ name: knownName(name) ?? name, value }));
  const cover = /#(0:\d+).*: Video: .*\(attached pic\)/.exec(streams.join('\n'))?.[1];
  if (cover === undefined) return { fields, pictures: [] };
  const args = [
    ...inputArguments(source.path, FORMATS[source.format].demuxer),
    '-map',
    cover,
    '-c',
    'copy',
    '-f',
    'image2pipe',
    'pipe:1',
  ];
  return {
    fields,
    pictures: [{ data: (await runFfmpeg(findFfmpeg(source.ffmpeg), args, context)).output, format: '' }],
  };
}
