// Which measurements of version 1 of the analyzer may be wrong. That version took the first stream, looked for a
// bitstream only at the start of a WAV file, and held a container's length to be that of its audio.
import { type Format, FORMATS } from '../../src-shared/formats.ts';
import type { ByteSource } from '../base/byte-source.ts';
import { frameBytes } from '../base/pcm-format.ts';
import { mayHideBitstream } from './audio-source.ts';
import { audioStreamsOf } from './audio-streams.ts';
import { BitstreamDetector } from './bitstream/detector.ts';
import { findPlainLayout } from './plain-layout.ts';

export interface StoredFigures {
  sampleRate: number;
  samplePeak: number;
  truePeak: number;
  damage: string | null;
}

/** The true peak of random words lies over 3 dB above their sample peak. That of music seldom reaches this 2.3 dB. */
const NOISE_OVERSHOOT = 1.3;
/** From this rate on the true peak is the sample peak, and tells nothing. DoP needs this rate too. */
const HIGH_RATE = 176_400;
const WAVE_HEAD_BYTES = 64 * 1024;

/** Random words of 16 bits reach full scale, and those of 14 bits a quarter of it. DoP's markers allow 5 to 7 in 128. */
function hasPeaksOfBitstream({ sampleRate, samplePeak, truePeak }: StoredFigures): boolean {
  const fillsWords = samplePeak > 0.99 || Math.abs(samplePeak - 0.25) < 0.0025;
  if (sampleRate < HIGH_RATE) return fillsWords && truePeak > NOISE_OVERSHOOT * samplePeak;
  return fillsWords || (samplePeak >= 5 / 128 && samplePeak <= 7 / 128);
}

/** Such a file was decoded, so its figures are those of music, but it was not marked. */
function startsWithBitstream(file: ByteSource): boolean {
  const layout = findPlainLayout(file);
  if (layout?.format.encoding.bytes !== 2) return false;
  const head = file.read(layout.start, Math.min(WAVE_HEAD_BYTES, layout.declaredBytes));
  const frames = Math.floor(head.length / frameBytes(layout.format));
  return new BitstreamDetector(layout.format).examine(head, frames) !== null;
}

/** Reads headers, and at most 64 KB of samples. It starts no process. */
export function mayBeMismeasured(file: ByteSource, format: Format, stored: StoredFigures): boolean {
  if (stored.damage !== null && FORMATS[format].length === 'loose') return true;
  const streams = audioStreamsOf(file, format);
  if (streams.count > 1 || streams.isProtected) return true;
  return mayHideBitstream({ format, streams }) && (hasPeaksOfBitstream(stored) || startsWithBitstream(file));
}
