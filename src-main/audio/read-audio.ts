import type { Bitstream } from '../../src-shared/bitstream.ts';
import type { ByteSource } from '../base/byte-source.ts';
import { frameBytes, type PcmFormat } from '../base/pcm-format.ts';
import type { StreamHints } from '../base/stream-hints.ts';
import type { TaskContext } from '../base/supervision.ts';
import { type AudioSource, findAudio, hintsOfStream, mayHideBitstream } from './audio-source.ts';
import type { AudioStreams } from './audio-streams.ts';
import { type Carriage, UndecodedBitstream } from './bitstream/carriage.ts';
import { openCarried } from './bitstream/carried-audio.ts';
import { BitstreamDetector } from './bitstream/detector.ts';
import { EXACT_SLACK_SECONDS, shortfall } from './damage.ts';
import type { PcmSink } from './decoder.ts';
import { explained } from './file-faults.ts';
import { findFfmpeg } from './find-ffmpeg.ts';
import { checkChannels } from './limits.ts';
import type { PlainLayout } from './plain-layout.ts';
import { PlainStream } from './plain-stream.ts';
import { type AudioRead, readCoded } from './read-coded.ts';
import type { Recording } from './recording.ts';

export interface ReadOptions<Sink> {
  /** The user's setting. It is looked at only for a file that needs a decoder. */
  ffmpeg: string | null;
  hints: StreamHints;
  /** What ffmpeg gave for this file when it was decoded together with others. */
  recording?: Recording;
  context: TaskContext;
  /** Called again to start over. */
  begin(format: PcmFormat): Sink;
}

export interface FileRead<Sink> extends AudioRead<Sink> {
  streams: AudioStreams;
  bitstream: Bitstream | null;
}

/** A bitstream's frames may be cut at both ends of a track. */
const CARRIED_SLACK_SECONDS = 0.25;
const DISCARDED_FRAMES = 8192;

/** Ends the reading of samples that have turned out not to be audio. */
class BitstreamFound extends Error {
  readonly carriage: Carriage;

  constructor(carriage: Carriage) {
    super('The samples are a bitstream.');
    this.carriage = carriage;
  }
}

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

/** The samples as the file stores them, even if they are a bitstream. */
async function readStored<Sink extends PcmSink>(
  { plain, parts, streams, damage }: AudioSource,
  file: ByteSource,
  options: ReadOptions<Sink>,
): Promise<AudioRead<Sink>> {
  if (plain) return readPlain(file, plain, options);
  // Older versions of ffmpeg turn such a file down without naming the limit.
  checkChannels(options.hints.channels ?? 0);
  const [{ isWhole }, hints] = [streams, hintsOfStream(streams, options.hints)];
  const read = await readCoded({ ...options, hints, program: findFfmpeg(options.ffmpeg), parts, isWhole });
  return { ...read, damage: damage ?? read.damage };
}

/** Throws `BitstreamFound` as soon as there is proof of one. */
async function readWatched<Sink extends PcmSink>(
  source: AudioSource,
  file: ByteSource,
  options: ReadOptions<Sink>,
): Promise<AudioRead<Sink>> {
  if (!mayHideBitstream(source)) return readStored(source, file, options);
  function begin(format: PcmFormat): PcmSink & { sink: Sink } {
    const [sink, detector] = [options.begin(format), new BitstreamDetector(format)];
    const consume = (frames: number): void | Promise<void> => {
      const carriage = detector.examine(sink.input, frames);
      if (carriage) throw new BitstreamFound(carriage);
      return sink.consume(frames);
    };
    return { sink, input: sink.input, consume };
  }
  const read = await readStored(source, file, { ...options, begin });
  return { ...read, sink: read.sink.sink };
}

async function readCarried<Sink extends PcmSink>(
  source: AudioSource,
  carriage: Carriage,
  { ffmpeg, context, begin }: ReadOptions<Sink>,
): Promise<AudioRead<Sink>> {
  const carried = await openCarried(source, carriage, { ffmpeg, context });
  try {
    const { decoder, sourceRate, format } = carried;
    const sink = begin(format);
    await decoder.pour(sink);
    const { exitCode } = await decoder.finish();
    const seconds = decoder.framesRead / format.sampleRate;
    // Figures from less than half of a track would not be the track's.
    if (exitCode !== 0 || seconds <= carried.carriedSeconds() / 2) throw new UndecodedBitstream(carriage.kind);
    const isShort = carried.carriedSeconds() - seconds > CARRIED_SLACK_SECONDS;
    return {
      sink,
      sourceRate,
      decoder: decoder.version,
      damage: isShort ? 'Part of the bitstream could not be decoded.' : null,
    };
  } finally {
    await carried.close();
  }
}

/** Whether the carrier of a bitstream has lost samples. Its frames do not tell, since each of them stands alone. */
async function carrierDamage(
  source: AudioSource,
  file: ByteSource,
  options: ReadOptions<unknown>,
): Promise<string | null> {
  const begin = (format: PcmFormat): PcmSink => ({
    input: new Uint8Array(DISCARDED_FRAMES * frameBytes(format)),
    consume() {},
  });
  return (await readStored(source, file, { ...options, begin })).damage;
}

/**
 * Pours all of a file's audio into a sink, in the encoding that is cheapest to come by, and says whether any was lost.
 * Of a bitstream that is the audio that it carries. Throws `UndecodedBitstream` if that cannot be had.
 */
export async function readAudio<Sink extends PcmSink>(
  path: string,
  file: ByteSource,
  options: ReadOptions<Sink>,
): Promise<FileRead<Sink>> {
  const source = findAudio(path, file, options.hints.format);
  const { streams } = source;
  try {
    return { ...(await readWatched(source, file, options)), streams, bitstream: null };
  } catch (error) {
    if (!(error instanceof BitstreamFound)) throw explained(error, file, source.format);
    const read = await readCarried(source, error.carriage, options);
    const damage = (await carrierDamage(source, file, options)) ?? read.damage;
    return { ...read, damage, streams, bitstream: { kind: error.carriage.kind, isDecoded: true } };
  }
}

/** Pours the samples of a bitstream's carrier into a sink. They are noise, and good only for their number and format. */
export async function readCarrier<Sink extends PcmSink>(
  path: string,
  file: ByteSource,
  options: ReadOptions<Sink>,
): Promise<Omit<FileRead<Sink>, 'bitstream'>> {
  const source = findAudio(path, file, options.hints.format);
  return { ...(await readStored(source, file, options)), streams: source.streams };
}
