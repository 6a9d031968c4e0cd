import type { Bitstream } from '../../src-shared/bitstream.ts';
import { Analyzer } from '../analysis/analyzer.ts';
import type { Measurement } from '../analysis/measurement.ts';
import type { Meter } from '../analysis/meter.ts';
import type { PcmSink } from '../audio/decoder.ts';
import { toProblem } from '../base/errors.ts';
import { withFileAsync } from '../base/file-source.ts';
import type { PcmFormat } from '../base/pcm-format.ts';
import { sparseProgress, type TaskContext } from '../base/supervision.ts';
import { readAudio, type ReadOptions } from '../audio/read-audio.ts';

export interface MeasuredFile {
  /** For a bitstream that is not decoded, only the length, the rate and the channels: the rest is that of silence. */
  measurement: Measurement;
  /** What audio was lost, if any. */
  damage: string | null;
  /** What made the samples: `built-in`, or the version of ffmpeg's libraries, such as `Lavf61.1.100`. */
  decoder: string;
  /** How many audio streams the file has. The default one was measured. */
  streams: number;
  bitstream: Bitstream | null;
}

type MeterSink = PcmSink & { meter: Meter };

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

/**
 * Measures a file, one at a time in each thread, and reports the seconds done as its progress. Throws a `Problem`.
 */
export async function measureFile(path: string, options: Omit<ReadOptions<MeterSink>, 'begin'>): Promise<MeasuredFile> {
  const begin = (format: PcmFormat): MeterSink => meterSink(format, options.context);
  try {
    const { sink, sourceRate, decoder, damage } = await withFileAsync(path, (file) =>
      readAudio(path, file, { ...options, begin }),
    );
    const invalid = sink.meter.sawInvalidSamples ? 'Some samples are not numbers, and were taken as silence.' : null;
    return {
      measurement: { ...sink.meter.finish(), sampleRate: sourceRate },
      damage: damage ?? invalid,
      decoder,
      streams: 1,
      bitstream: null,
    };
  } catch (error) {
    throw toProblem(error);
  }
}
