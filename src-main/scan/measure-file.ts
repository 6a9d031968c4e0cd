import { closeSync, openSync } from 'node:fs';
import { Analyzer } from '../analysis/analyzer.ts';
import type { Measurement } from '../analysis/measurement.ts';
import { decodeFailure } from '../audio/decode-failure.ts';
import { findFfmpeg } from '../audio/find-ffmpeg.ts';
import { openDecoder } from '../audio/open-decoder.ts';
import { findPlainLayout } from '../audio/plain-layout.ts';
import { PlainStream } from '../audio/plain-stream.ts';
import { toProblem } from '../base/errors.ts';
import { descriptorSource } from '../base/file-source.ts';
import type { StreamHints } from '../base/stream-hints.ts';
import type { TaskContext } from '../base/supervision.ts';

const analyzer = new Analyzer();

export async function measureFile(
  path: string,
  { ffmpeg, hints, context }: { ffmpeg: string | null; hints: StreamHints; context: TaskContext },
): Promise<{ measurement: Measurement; damage: string | null }> {
  let descriptor;
  try {
    descriptor = openSync(path, 'r');
    const file = descriptorSource(descriptor);
    const layout = findPlainLayout(file);
    if (layout) {
      const stream = new PlainStream(file, layout, context);
      const meter = analyzer.start(stream.format);
      for (let frames; (frames = stream.read(meter.input)) > 0;) meter.consume(frames);
      return { measurement: meter.finish(), damage: null };
    }
    const sixteenBit = hints.lossless === true && hints.bitsPerSample === 16;
    const { decoder } = await openDecoder(findFfmpeg(ffmpeg), { path, sixteenBit }, context);
    try {
      const meter = analyzer.start(decoder.format);
      for (let frames; (frames = await decoder.read(meter.input)) > 0;) meter.consume(frames);
      const result = await decoder.finish();
      if (result.exitCode !== 0 || decoder.framesRead === 0) throw decodeFailure(result);
      return { measurement: meter.finish(), damage: null };
    } finally {
      await decoder.close();
    }
  } catch (error) {
    throw toProblem(error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
