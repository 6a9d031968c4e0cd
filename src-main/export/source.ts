import type { Format } from '../../src-shared/formats.ts';
import { withFileAsync } from '../base/file-source.ts';
import { frameBytes, type PcmFormat, type SampleEncoding } from '../base/pcm-format.ts';
import { sparseProgress, type TaskContext } from '../base/supervision.ts';
import type { PcmSink } from '../audio/decoder.ts';
import { readMetadata } from '../metadata/read-metadata.ts';
import { readAudio } from '../audio/read-audio.ts';

/** A track that has been measured. */
export interface Source {
  path: string;
  /** Its album's folder. */
  home: string;
  format: Format;
  durationSeconds: number;
  /** The user's setting, as `findFfmpeg` takes it. */
  ffmpeg: string | null;
}

/** Takes interleaved floats, which it may overwrite. */
export interface FloatSink {
  push(samples: Float32Array): void | Promise<void>;
}

const BLOCK_SAMPLES = 65536;
/** On either side of the samples, so that one of any width can be read as 32 bits. */
const SLACK_BYTES = 4;

function toFloats(stored: DataView, { kind, bytes, bigEndian }: SampleEncoding, floats: Float32Array): void {
  if (kind === 'float') {
    for (let i = 0; i < floats.length; i++) floats[i] = stored.getFloat32(SLACK_BYTES + 4 * i, !bigEndian);
    return;
  }
  if (bytes === 2 && kind === 'signed' && !bigEndian) {
    // Nearly all music, and faster this way.
    const words = new Int16Array(stored.buffer, SLACK_BYTES);
    for (let i = 0; i < floats.length; i++) floats[i] = words[i]! / 32768;
    return;
  }
  const first = bigEndian ? SLACK_BYTES : bytes;
  const mask = -1 << (32 - 8 * bytes);
  const signFlip = kind === 'unsigned' ? 1 << 31 : 0;
  for (let i = 0; i < floats.length; i++) {
    floats[i] = ((stored.getInt32(first + bytes * i, !bigEndian) & mask) ^ signFlip) * 2 ** -31;
  }
}

function floatFeed<Sink extends FloatSink>(
  format: PcmFormat,
  sink: Sink,
  context: TaskContext,
): PcmSink & { sink: Sink } {
  const blockFrames = Math.floor(BLOCK_SAMPLES / format.channels);
  const stored = new Uint8Array(blockFrames * frameBytes(format) + 2 * SLACK_BYTES);
  const floats = new Float32Array(blockFrames * format.channels);
  const progress = sparseProgress(context);
  let framesRead = 0;
  return {
    sink,
    input: stored.subarray(SLACK_BYTES, -SLACK_BYTES),
    consume(frames) {
      framesRead += frames;
      progress(framesRead / format.sampleRate);
      const block = floats.subarray(0, frames * format.channels);
      toFloats(new DataView(stored.buffer), format.encoding, block);
      return sink.push(block);
    },
  };
}

/**
 * Decodes a track just as the scan did, and reports the seconds done as progress. `begin` is called again, to start
 * over, if the audio turns out to change its format on the way.
 */
export function readSource<Sink extends FloatSink>(
  { path, format, ffmpeg }: Source,
  context: TaskContext,
  begin: (format: PcmFormat) => Sink,
): Promise<{ sink: Sink; damage: string | null }> {
  return withFileAsync(path, async (file) => {
    const { hints } = await readMetadata(file, format);
    const read = await readAudio(path, file, {
      ffmpeg,
      hints,
      context,
      begin: (pcm) => floatFeed(pcm, begin(pcm), context),
    });
    return { sink: read.sink.sink, damage: read.damage };
  });
}
