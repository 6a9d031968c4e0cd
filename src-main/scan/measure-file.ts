import { Analyzer } from '../analysis/analyzer.ts';
import type { Measurement } from '../analysis/measurement.ts';
import type { Meter } from '../analysis/meter.ts';
import type { PcmSink } from '../audio/decoder.ts';
import { toProblem } from '../base/errors.ts';
import { withFileAsync } from '../base/file-source.ts';
import type { PcmFormat } from '../base/pcm-format.ts';
import { sparseProgress, type TaskContext } from '../base/supervision.ts';
import { readAudio, type ReadOptions } from '../audio/read-audio.ts';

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
 * Measures a file, one at a time in each thread, and reports the seconds done as its progress. `damage` says what audio
 * was lost, if any. Throws a `Problem`.
 */
export async function measureFile(
  path: string,
  options: Omit<ReadOptions<MeterSink>, 'begin'>,
): Promise<{ measurement: Measurement; damage: string | null }> {
  const begin = (format: PcmFormat): MeterSink => meterSink(format, options.context);
  try {
    const { sink, sourceRate, damage } = await withFileAsync(path, (file) =>
      readAudio(path, file, { ...options, begin }),
    );
    const invalid = sink.meter.sawInvalidSamples ? 'Some samples are not numbers, and were taken as silence.' : null;
    return { measurement: { ...sink.meter.finish(), sampleRate: sourceRate }, damage: damage ?? invalid };
  } catch (error) {
    throw toProblem(error);
  }
}
