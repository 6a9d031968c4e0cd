import type { Format } from '../../src-shared/formats.ts';
import { EXACT_SLACK_SECONDS, shortfall } from './damage.ts';
import type { AudioInput } from './decode-arguments.ts';
import type { PcmSink } from './decoder.ts';
import { DEMUXER_OF } from './ffmpeg-input.ts';
import { findFfmpeg } from './find-ffmpeg.ts';
import { checkChannels } from './limits.ts';
import { findOggChain } from './ogg-links.ts';
import { findPlainLayout, type PlainLayout } from './plain-layout.ts';
import { PlainStream } from './plain-stream.ts';
import { type AudioRead, readCoded } from './read-coded.ts';
import type { ByteSource } from '../base/byte-source.ts';
import type { PcmFormat } from '../base/pcm-format.ts';
import type { StreamHints } from '../base/stream-hints.ts';
import type { TaskContext } from '../base/supervision.ts';
import { endBeforeTags } from '../tags/containers/outer-tags.ts';

export interface ReadOptions<Sink> {
  /** The user's setting. It is looked at only for a file that needs a decoder. */
  ffmpeg: string | null;
  hints: StreamHints;
  context: TaskContext;
  /** Called again to start over. */
  begin(format: PcmFormat): Sink;
}

/** Bare runs of frames, which run on into whatever tags follow them. */
const FRAME_FORMATS: Format[] = ['mp3', 'mp2', 'adts', 'flac'];

async function readPlain<Sink extends PcmSink>(
  file: ByteSource,
  layout: PlainLayout,
  { context, begin }: ReadOptions<Sink>,
): Promise<AudioRead<Sink>> {
  const stream = new PlainStream(file, layout, context);
  const { sampleRate } = stream.format;
  const sink = begin(stream.format);
  let framesRead = 0;
  for (let frames; (frames = stream.read(sink.input)) > 0; framesRead += frames) await sink.consume(frames);
  return {
    sink,
    sourceRate: sampleRate,
    decoder: 'built-in',
    damage: shortfall(framesRead / sampleRate, stream.declaredSeconds, EXACT_SLACK_SECONDS),
  };
}

/** ffmpeg is not shown the tags behind the frames: it would complain of them, and find false frames in a cover. */
function partsOf(path: string, file: ByteSource, format: Format): { parts: AudioInput[]; damage: string | null } {
  const chain = findOggChain(file);
  const ranges = chain?.links ?? [
    { start: 0, end: FRAME_FORMATS.includes(format) ? endBeforeTags(file, 1) : file.size },
  ];
  const parts = ranges.map((range) => ({
    path,
    demuxer: DEMUXER_OF[format],
    range: range.end - range.start < file.size ? range : undefined,
  }));
  return { parts, damage: chain?.damage ?? null };
}

/** Pours all of a file's audio into a sink, in the encoding that is cheapest to come by, and says whether any was lost. */
export async function readAudio<Sink extends PcmSink>(
  path: string,
  file: ByteSource,
  options: ReadOptions<Sink>,
): Promise<AudioRead<Sink>> {
  const layout = findPlainLayout(file);
  if (layout) return readPlain(file, layout, options);
  // Older versions of ffmpeg turn such a file down without naming the limit.
  checkChannels(options.hints.channels ?? 0);
  const { parts, damage } = partsOf(path, file, options.hints.format);
  const read = await readCoded({ ...options, program: findFfmpeg(options.ffmpeg), parts });
  return { ...read, damage: damage ?? read.damage };
}
