import { type ByteRange, inputArguments, sourceFilter } from './ffmpeg-input.ts';

/** One audio stream of a file. */
export interface AudioInput {
  path: string;
  /** Counted among the audio streams. The first, 0, by default. */
  stream?: number;
  /** Only these bytes, as if they were the whole file. */
  range?: ByteRange;
  /** Overrules ffmpeg's guess, which the file's extension can mislead. */
  demuxer?: string;
  /** Overrules ffmpeg's choice among its decoders for the codec. */
  codec?: string;
  /** For a demuxer of bare samples, which have no header to state this. */
  raw?: { sampleRate: number; channels: number };
  /** The bytes come through standard input, and not from the path. It needs a `demuxer`. */
  isPiped?: boolean;
}

export interface DecodeRequest extends AudioInput {
  startSeconds?: number;
  durationSeconds?: number;
  /** Converts to this rate. */
  sampleRate?: number;
  /** Converts to this many channels. Mono becomes stereo at full level in both, as players have it. */
  channels?: number;
  /** Half the bytes of 32-bit floats, and exact for a lossless source of up to 16 bits. */
  sixteenBit?: boolean;
  /**
   * Hands samples over in large blocks, which saves ffmpeg and the pipe most of their work. A change of rate or channels
   * in mid-stream then draws a complaint, where it would otherwise be converted to what came first.
   */
  bulk?: boolean;
  /**
   * With `bulk` and a `demuxer`, reads and decodes inside the filter graph. ffmpeg 7 otherwise passes every packet
   * between three threads, which takes a third of its time. The price is that at a fault it may stop without a word, or abort.
   */
  inGraph?: boolean;
}

const BULK_FRAMES = 32768;
const ONE_GRAPH_THREAD = ['-filter_complex_threads', '1'];
/** The descriptor after standard error. */
export const FIRST_EXTRA_OUTPUT = 3;
/** Left to itself, ffmpeg would lower mono by 3 dB. */
const TO_STEREO = ['aformat=sample_fmts=flt|fltp:channel_layouts=mono|stereo', 'pan=stereo|FL=FL+FC|FR=FR+FC'];

export function audioInputArguments({ path, stream = 0, range, demuxer, codec, raw, isPiped }: AudioInput): string[] {
  return [
    // Files are decoded side by side, so threads within one only add work.
    ...['-threads', '1', '-filter_threads', '1'],
    // A layout that the file does not state stays unknown, and is not guessed to have an LFE channel.
    ...['-guess_layout_max', '2'],
    ...(raw ? ['-ar', String(raw.sampleRate), '-ac', String(raw.channels)] : []),
    ...(codec ? ['-c:a', codec] : []),
    ...(isPiped ? ['-f', demuxer!, '-i', 'pipe:0'] : inputArguments(path, demuxer, range)),
    ...['-map', `0:a:${stream}`, '-map_metadata', '-1', '-map_chapters', '-1'],
  ];
}

function option(name: string, value: number | string | undefined): string[] {
  return value === undefined || value === '' ? [] : [name, String(value)];
}

function filtersOf({ channels, bulk }: DecodeRequest): string[] {
  return [...(channels === 2 ? TO_STEREO : []), ...(bulk ? [`asetnsamples=n=${BULK_FRAMES}:p=0`] : [])];
}

function graphOf(request: DecodeRequest): string {
  const { path, demuxer, stream = 0, range } = request;
  return [sourceFilter(path, demuxer!, stream, range), ...filtersOf(request)].join(',');
}

function sourceArguments(request: DecodeRequest): string[] {
  if (request.inGraph && request.demuxer) return [...ONE_GRAPH_THREAD, '-filter_complex', graphOf(request)];
  return [
    // ffmpeg reads no exponents in times, and a seek to 0 would lose the first samples of some formats.
    ...option('-ss', request.startSeconds ? request.startSeconds.toFixed(6) : undefined),
    ...(request.bulk ? ['-reinit_filter', '0'] : []),
    ...audioInputArguments(request),
    ...option('-af', filtersOf(request).join(',')),
  ];
}

/** Makes ffmpeg write a WAV stream, whose header tells the rate and layout that the decoder really gives. */
function outputArguments(request: DecodeRequest, descriptor: number): string[] {
  return [
    ...option('-t', request.durationSeconds?.toFixed(6)),
    ...option('-ar', request.sampleRate),
    ...option('-ac', request.channels),
    ...['-c:a', request.sixteenBit ? 'pcm_s16le' : 'pcm_f32le'],
    ...['-flush_packets', '0'],
    // Without this the header leaves out a layout that has speakers beyond Microsoft's eighteen.
    ...['-strict', 'unofficial', '-f', 'wav', `pipe:${descriptor}`],
  ];
}

export function decodeArguments(request: DecodeRequest): string[] {
  return [...sourceArguments(request), ...outputArguments(request, 1)];
}

/** For requests that decode in the graph. Each is written to an extra output of its own, in their order. */
export function jointArguments(requests: DecodeRequest[]): string[] {
  return [
    ...ONE_GRAPH_THREAD,
    ...requests.flatMap((request, index) => ['-filter_complex', `${graphOf(request)}[out${index}]`]),
    ...requests.flatMap((request, index) => [
      ...['-map', `[out${index}]`],
      ...outputArguments(request, FIRST_EXTRA_OUTPUT + index),
    ]),
  ];
}
