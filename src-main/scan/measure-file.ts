import { statSync } from 'node:fs';
import type { Bitstream } from '../../src-shared/bitstream.ts';
import { Analyzer } from '../analysis/analyzer.ts';
import type { Measurement } from '../analysis/measurement.ts';
import type { Meter } from '../analysis/meter.ts';
import { UndecodedBitstream } from '../audio/bitstream/carriage.ts';
import type { PcmSink } from '../audio/decoder.ts';
import { type FileRead, readAudio, readCarrier, type ReadOptions } from '../audio/read-audio.ts';
import type { ByteSource } from '../base/byte-source.ts';
import { toProblem } from '../base/errors.ts';
import { withFileAsync } from '../base/file-source.ts';
import type { PcmFormat } from '../base/pcm-format.ts';
import { stampOf } from '../base/stamp.ts';
import { sparseProgress, type TaskContext } from '../base/supervision.ts';
import type { Listing } from './listing.ts';

export interface MeasuredFile {
  /** For a bitstream that is not decoded, only the length, the rate and the channels: the rest is that of silence. */
  measurement: Measurement;
  /** What audio was lost, if any. */
  damage: string | null;
  /** What made the samples: `built-in`, or the version of ffmpeg's libraries, such as `Lavf61.1.100`. */
  decoder: string;
  /** How many audio streams the file has. */
  streams: number;
  /** The one that was measured, counted from 0: the default one. */
  stream: number;
  bitstream: Bitstream | null;
}

/** A file as it was when it was examined. */
export type FileVersion = Pick<Listing, 'stamp' | 'hints'> & { path: string };

type MeterSink = PcmSink & { meter: Meter };
type MeasureOptions = Omit<ReadOptions<MeterSink>, 'begin'>;

/** This thread's one WebAssembly instance. */
const analyzer = new Analyzer();

function meterSink(format: PcmFormat, context: TaskContext): MeterSink {
  const meter = analyzer.start(format);
  const progress = sparseProgress(context);
  return {
    meter,
    input: meter.input,
    consume(frames) {
      meter.consume(frames);
      progress(meter.seconds);
    },
  };
}

/** Counts the frames, and measures silence in their place. */
function lengthSink(format: PcmFormat, context: TaskContext): MeterSink {
  const sink = meterSink(format, context);
  sink.input.fill(0);
  return { ...sink, input: new Uint8Array(sink.input.length) };
}

async function readIntoMeter(path: string, file: ByteSource, options: MeasureOptions): Promise<FileRead<MeterSink>> {
  const { context } = options;
  try {
    return await readAudio(path, file, { ...options, begin: (format) => meterSink(format, context) });
  } catch (error) {
    if (!(error instanceof UndecodedBitstream)) throw error;
    const read = await readCarrier(path, file, { ...options, begin: (format) => lengthSink(format, context) });
    return { ...read, bitstream: { kind: error.bitstreamKind, isDecoded: false } };
  }
}

/** Measures a file, one at a time in each thread, and reports the seconds done as its progress. Throws a `Problem`. */
export async function measureFile(path: string, options: MeasureOptions): Promise<MeasuredFile> {
  try {
    const read = await withFileAsync(path, (file) => readIntoMeter(path, file, options));
    const { sink, sourceRate, damage, decoder, streams, bitstream } = read;
    const invalid = sink.meter.sawInvalidSamples ? 'Some samples are not numbers, and were taken as silence.' : null;
    return {
      measurement: { ...sink.meter.finish(), sampleRate: sourceRate },
      damage: damage ?? invalid,
      decoder,
      streams: streams.count,
      stream: streams.chosen,
      bitstream,
    };
  } catch (error) {
    throw toProblem(error);
  }
}

/** If the file has changed since it was examined, its fingerprint may be that of other audio than was measured. */
export async function measureVersion(
  { path, stamp, hints }: FileVersion,
  options: Omit<MeasureOptions, 'hints'>,
): Promise<{ measured: MeasuredFile; hasChanged: boolean }> {
  const measured = await measureFile(path, { ...options, hints });
  return { measured, hasChanged: stampOf(statSync(path)) !== stamp };
}
