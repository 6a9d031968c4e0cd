import { Problem } from '../../src-shared/problem.ts';
import type { Inspection } from '../../src-shared/inspection.ts';
import type { Settings } from '../../src-shared/settings.ts';
import type { SpectrumOptions } from '../../src-shared/spectrum/options.ts';
import { Analyzer } from '../analysis/analyzer.ts';
import { Inspector } from '../analysis/inspection/inspector.ts';
import { findPlainLayout } from '../audio/plain-layout.ts';
import { type FloatSink, readFloats } from '../audio/read-floats.ts';
import { withFile } from '../base/file-source.ts';
import type { TaskContext } from '../base/supervision.ts';

export interface InspectRequest extends Pick<Settings, 'ffmpeg' | 'mono'> {
  path: string;
  spectrum: SpectrumOptions;
}

/** This thread's WebAssembly instance for inspections. */
const analyzer = new Analyzer();

/**
 * The positive limit of integer samples lies one step below 1. Deeper audio is held to the step of 16 bits too, since
 * much of it was clipped at that depth and then converted.
 */
function fullScaleOf(path: string): number {
  const isEightBit = withFile(path, findPlainLayout)?.format.encoding.bytes === 1;
  return isEightBit ? 127 / 128 : 32767 / 32768;
}

/** Cuts blocks of any length into the windows that an inspector takes. */
function windowFeed(inspector: Inspector, channels: number): FloatSink & { finish(): Inspection } {
  const { input } = inspector;
  let filled = 0;
  return {
    push(samples) {
      for (let taken = 0; taken < samples.length;) {
        const part = samples.subarray(taken, taken + input.length - filled);
        input.set(part, filled);
        taken += part.length;
        filled = (filled + part.length) % input.length;
        if (filled === 0) inspector.consume(input.length / channels);
      }
    },
    finish() {
      if (filled > 0) inspector.consume(filled / channels);
      if (inspector.seconds === 0) throw new Problem('failed', 'The file has no samples.');
      return inspector.finish();
    },
  };
}

/** Its `progress` is given the seconds inspected so far. */
export async function inspect(request: InspectRequest, context: TaskContext): Promise<Inspection> {
  const { path, mono, spectrum } = request;
  const { sink } = await readFloats(request, context, (format) =>
    windowFeed(new Inspector(analyzer, format, { spectrum, mono, fullScale: fullScaleOf(path) }), format.channels),
  );
  return sink.finish();
}
