import { statSync } from 'node:fs';
import { toProblem } from '../base/errors.ts';
import { withFileAsync } from '../base/file-source.ts';
import { stampOf } from '../base/stamp.ts';
import { identify } from '../tags/registry.ts';
import { type AudioSource, findAudio, mayHideBitstream } from './audio-source.ts';
import { type Carriage, UndecodedBitstream } from './bitstream/carriage.ts';
import { openCarried } from './bitstream/carried-audio.ts';
import { BitstreamDetector } from './bitstream/detector.ts';
import { explained } from './file-faults.ts';
import { openStored, type PcmOptions, type PcmStream } from './stored-pcm.ts';

export type { PcmStream };

const BLOCK_FRAMES = 8192;

/** A player opens one file again for every seek, so each thread remembers what the last file turned out to hold. */
let lastExamined: { key: string; carriage: Carriage | null } | undefined;

/** Resampling destroys the signs of a bitstream, so the start of the sound is first read as it is stored. */
async function examineStart(source: AudioSource, { ffmpeg, context }: PcmOptions): Promise<Carriage | null> {
  const pcm = await openStored(source, { ffmpeg, context });
  try {
    const detector = new BitstreamDetector(pcm.format);
    const block = new Float32Array(BLOCK_FRAMES * pcm.format.channels);
    for (let frames; !detector.hasClearedStart && (frames = await pcm.read(block)) > 0;) {
      const carriage = detector.examine(new Uint8Array(block.buffer), frames);
      if (carriage) return carriage;
    }
    return null;
  } finally {
    await pcm.close();
  }
}

async function carriageOf(source: AudioSource, options: PcmOptions): Promise<Carriage | null> {
  if (!mayHideBitstream(source)) return null;
  const key = `${stampOf(statSync(source.path))} ${source.path}`;
  if (lastExamined?.key !== key) lastExamined = { key, carriage: await examineStart(source, options) };
  return lastExamined.carriage;
}

async function openCarriedAt(source: AudioSource, carriage: Carriage, options: PcmOptions): Promise<PcmStream> {
  try {
    return await openCarried(source, carriage, options);
  } catch (error) {
    if (!(error instanceof UndecodedBitstream) || !options.startSeconds) throw error;
    // ffmpeg finds no frame beyond the last one. If the bitstream can be opened at its start, that was the cause.
    const fromStart = await openCarried(source, carriage, { ...options, startSeconds: 0 });
    await fromStart.close();
    return { format: fromStart.format, read: async () => 0, close: async () => {} };
  }
}

/** Opens a file's audio at any place, to be pulled block by block. It is the audio that `readAudio` gives a scan. */
export async function openPcm(path: string, options: PcmOptions): Promise<PcmStream> {
  try {
    return await withFileAsync(path, async (file) => {
      const source = findAudio(path, file, identify(file));
      try {
        const carriage = await carriageOf(source, options);
        return await (carriage ? openCarriedAt(source, carriage, options) : openStored(source, options));
      } catch (error) {
        throw explained(error, file, source.format);
      }
    });
  } catch (error) {
    throw toProblem(error);
  }
}
