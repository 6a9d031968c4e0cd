import { closeSync, openSync } from 'node:fs';
import type { Format } from '../../src-shared/formats.ts';
import { Analyzer } from '../analysis/analyzer.ts';
import type { Measurement } from '../analysis/measurement.ts';
import type { Meter } from '../analysis/meter.ts';
import { EXACT_SLACK_SECONDS, shortfall } from '../audio/damage.ts';
import type { AudioInput } from '../audio/decode-arguments.ts';
import { DEMUXER_OF } from '../audio/ffmpeg-input.ts';
import { findFfmpeg } from '../audio/find-ffmpeg.ts';
import { checkChannels } from '../audio/limits.ts';
import { findOggChain } from '../audio/ogg-links.ts';
import { findPlainLayout, type PlainLayout } from '../audio/plain-layout.ts';
import { PlainStream } from '../audio/plain-stream.ts';
import { type AudioRead, type PcmSink, readCoded } from '../audio/read-coded.ts';
import type { ByteSource } from '../base/byte-source.ts';
import { toProblem } from '../base/errors.ts';
import { descriptorSource } from '../base/file-source.ts';
import type { PcmFormat } from '../base/pcm-format.ts';
import type { StreamHints } from '../base/stream-hints.ts';
import type { TaskContext } from '../base/supervision.ts';
import { endBeforeTags } from '../tags/outer-tags.ts';

export interface MeasureOptions {
  /** The user's setting. It is looked at only for a file that needs a decoder. */
  ffmpeg: string | null;
  hints: StreamHints;
  /** Its `progress` is given the seconds decoded so far. */
  context: TaskContext;
}

type MeterSink = PcmSink & { meter: Meter };

const PROGRESS_INTERVAL_MS = 250;
/** Bare runs of frames, which run on into whatever tags follow them. */
const FRAME_FORMATS: Format[] = ['mp3', 'mp2', 'adts', 'flac'];

/** This thread's one WebAssembly instance. */
const analyzer = new Analyzer();

function meterSink(format: PcmFormat, context: TaskContext): MeterSink {
  const meter = analyzer.start(format);
  let nextProgressMs = performance.now() + PROGRESS_INTERVAL_MS;
  return {
    meter,
    input: meter.input,
    consume(frames) {
      meter.consume(frames);
      if (performance.now() < nextProgressMs) return;
      nextProgressMs = performance.now() + PROGRESS_INTERVAL_MS;
      context.progress(meter.seconds);
    },
  };
}

function readPlain(file: ByteSource, layout: PlainLayout, context: TaskContext): AudioRead<MeterSink> {
  const stream = new PlainStream(file, layout, context);
  const sink = meterSink(stream.format, context);
  for (let frames; (frames = stream.read(sink.input)) > 0;) sink.consume(frames);
  const damage = shortfall(sink.meter.seconds, stream.declaredSeconds, EXACT_SLACK_SECONDS);
  return { sink, sourceRate: stream.format.sampleRate, damage };
}

/** ffmpeg is not shown the tags behind the frames: it would complain of them, and find false frames in a cover. */
function partsOf(path: string, file: ByteSource, format: Format): { parts: AudioInput[]; damage: string | null } {
  const demuxer = DEMUXER_OF[format];
  const chain = findOggChain(file);
  const ranges = chain?.links ?? [
    { start: 0, end: FRAME_FORMATS.includes(format) ? endBeforeTags(file, 1) : file.size },
  ];
  const parts = ranges.map((range) => ({
    path,
    demuxer,
    range: range.end - range.start < file.size ? range : undefined,
  }));
  return { parts, damage: chain?.damage ?? null };
}

async function readAudio(
  path: string,
  file: ByteSource,
  { ffmpeg, hints, context }: MeasureOptions,
): Promise<AudioRead<MeterSink>> {
  const layout = findPlainLayout(file);
  if (layout) return readPlain(file, layout, context);
  // Older versions of ffmpeg turn such a file down without naming the limit.
  checkChannels(hints.channels ?? 0);
  const { parts, damage } = partsOf(path, file, hints.format);
  const read = await readCoded({
    program: findFfmpeg(ffmpeg),
    parts,
    hints,
    context,
    begin: (format) => meterSink(format, context),
  });
  return { ...read, damage: damage ?? read.damage };
}

/** Measures a file, one at a time in each thread. `damage` says what audio was lost, if any. Throws a `Problem`. */
export async function measureFile(
  path: string,
  options: MeasureOptions,
): Promise<{ measurement: Measurement; damage: string | null }> {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    const { sink, sourceRate, damage } = await readAudio(path, descriptorSource(descriptor), options);
    const invalid = sink.meter.sawInvalidSamples ? 'Some samples are not numbers, and were taken as silence.' : null;
    return { measurement: { ...sink.meter.finish(), sampleRate: sourceRate }, damage: damage ?? invalid };
  } catch (error) {
    throw toProblem(error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
