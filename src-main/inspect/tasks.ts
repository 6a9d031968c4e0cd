import type { Inspection } from '../../src-shared/inspection.ts';
import type { Settings } from '../../src-shared/settings.ts';
import type { SpectrumOptions } from '../../src-shared/spectrum/options.ts';
import { Analyzer } from '../analysis/analyzer.ts';
import { Inspector } from '../analysis/inspection/inspector.ts';
import { openPcm } from '../audio/pcm-stream.ts';
import { findPlainLayout } from '../audio/plain-layout.ts';
import { withFile } from '../base/file-source.ts';
import type { TaskContext } from '../base/supervision.ts';

export interface InspectRequest extends Pick<Settings, 'ffmpeg' | 'mono'> {
  path: string;
  spectrum: SpectrumOptions;
}

const WINDOWS_PER_REPORT = 100;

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

/** Its `progress` is given the seconds inspected so far. */
export async function inspect(request: InspectRequest, context: TaskContext): Promise<Inspection> {
  const { path, ffmpeg, mono, spectrum } = request;
  const pcm = await openPcm(path, { ffmpeg, context });
  try {
    const inspector = new Inspector(analyzer, pcm.format, { spectrum, mono, fullScale: fullScaleOf(path) });
    for (let windows = 1, frames; (frames = await pcm.read(inspector.input)) > 0; windows++) {
      inspector.consume(frames);
      if (windows % WINDOWS_PER_REPORT === 0) context.progress(inspector.seconds);
    }
    return inspector.finish();
  } finally {
    await pcm.close();
  }
}
