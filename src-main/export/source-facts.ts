import type { Format } from '../../src-shared/formats.ts';
import { inputArguments } from '../audio/ffmpeg-input.ts';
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
const LOSSY_FORMATS: Format[] = ['mp3', 'mp2', 'adts', 'vorbis', 'opus', 'speex', 'musepack'];
const OGG_FORMATS: Format[] = ['vorbis', 'opus', 'speex', 'oggflac'];

/** ffmpeg's line for each stream, and the tags that it finds. */
async function askFfmpeg(
  { path, format, ffmpeg }: Source,
  context: TaskContext,
): Promise<{ streams: string; tags: string }> {
  let streams = '';
  const onLog = (line: string): void => void (streams += /^(\[\w+\])?\s*Stream #0:/.test(line) ? `${line}\n` : '');
  // Ogg keeps its tags on the stream.
  const origin = OGG_FORMATS.includes(format) ? '0:s:a:0' : '0';
  const args = [...inputArguments(path), '-map_metadata', origin, '-map_chapters', '-1', '-f', 'ffmetadata', 'pipe:1'];
  const { output } = await runFfmpeg(findFfmpeg(ffmpeg), args, context, { onLog });
  return { streams, tags: output.toString() };
}

/** From a description such as `alac, 96000 Hz, stereo, s32p (24 bit)`. */
function describedDepth(streams: string): Depth {
  const stream = /: Audio: (.*)/.exec(streams)?.[1] ?? '';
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
    if (LOSSY_FORMATS.includes(format)) return LOSSY_DEPTH;
    const stated = format === 'flac' ? (await readMetadata(file, format)).hints.bitsPerSample : null;
    return stated ?? describedDepth((await askFfmpeg(source, context)).streams);
  });
}

/** For containers that music-metadata does not know well. */
export async function tagsByFfmpeg(source: Source, context: TaskContext): Promise<ForeignTags> {
  const { streams, tags } = await askFfmpeg(source, context);
  // A backslash escapes the next character, even the end of a line.
  const plain = (text: string): string => text.replace(/\\(.)/gs, '$1');
  const fields = [...tags.matchAll(/^(?!;)((?:\\.|[^\\=\n])+)=((?:\\.|[^\\\n])*)/gms)].map(([, name, value]) => ({
    name: knownName(plain(name!)) ?? plain(name!),
    value: plain(value!),
  }));
  const cover = /#(0:\d+).*: Video: .*\(attached pic\)/.exec(streams)?.[1];
  if (cover === undefined) return { fields, pictures: [] };
  const args = [...inputArguments(source.path), '-map', cover, '-c', 'copy', '-f', 'image2pipe', 'pipe:1'];
  return {
    fields,
    pictures: [{ data: (await runFfmpeg(findFfmpeg(source.ffmpeg), args, context)).output, format: '' }],
  };
}
