import { toProblem } from '../base/errors.ts';
import { withFileAsync } from '../base/file-source.ts';
import { FLOAT32, frameBytes, type PcmFormat } from '../base/pcm-format.ts';
import { sparseProgress, type TaskContext } from '../base/supervision.ts';
import { readMetadata } from '../metadata/read-metadata.ts';
import { identify } from '../tags/registry.ts';
import type { PcmSink } from './decoder.ts';
import { toFloats } from './floats.ts';
import { type FileRead, readAudio } from './read-audio.ts';

/** Takes interleaved floats, which it may overwrite. */
export interface FloatSink {
  push(samples: Float32Array): void | Promise<void>;
}

const BLOCK_SAMPLES = 65536;

function floatFeed<Sink extends FloatSink>(
  format: PcmFormat,
  sink: Sink,
  context: TaskContext,
): PcmSink & { sink: Sink } {
  const blockFrames = Math.floor(BLOCK_SAMPLES / format.channels);
  const input = new Uint8Array(blockFrames * frameBytes(format));
  const floats = new Float32Array(blockFrames * format.channels);
  const progress = sparseProgress(context);
  let framesRead = 0;
  return {
    sink,
    input,
    consume(frames) {
      framesRead += frames;
      progress(framesRead / format.sampleRate);
      const block = floats.subarray(0, frames * format.channels);
      toFloats(input, format.encoding, block);
      return sink.push(block);
    },
  };
}

/**
 * Decodes a file just as a scan does, and reports the seconds done as progress. `begin` is called again, to start over,
 * if the audio turns out to be a bitstream or to change its format on the way. Throws a `Problem`.
 */
export async function readFloats<Sink extends FloatSink>(
  { path, ffmpeg }: { path: string; ffmpeg: string | null },
  context: TaskContext,
  begin: (format: PcmFormat) => Sink,
): Promise<FileRead<Sink>> {
  try {
    return await withFileAsync(path, async (file) => {
      const { hints } = await readMetadata(file, identify(file));
      const read = await readAudio(path, file, {
        ffmpeg,
        hints,
        context,
        begin: (format) => floatFeed(format, begin({ ...format, encoding: FLOAT32 }), context),
      });
      return { ...read, sink: read.sink.sink };
    });
  } catch (error) {
    throw toProblem(error);
  }
}
