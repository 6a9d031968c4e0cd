/** Test case 1 of EBU Tech 3341: a 1 kHz sine at -23 dBFS in both channels reads -23.0 LUFS, give or take 0.1. */
export const TONE_LUFS = -23;

const TONE_HZ = 1000;
const SAMPLE_RATE = 48_000;
const SECONDS = 3;
const FRAME_BYTES = 4;
const HEADER_BYTES = 44;

/** The tone as a 16-bit stereo WAV file. */
export function toneWav(): Buffer {
  const frames = SAMPLE_RATE * SECONDS;
  const wav = Buffer.alloc(HEADER_BYTES + frames * FRAME_BYTES);
  wav.write('RIFF', 0);
  wav.writeUInt32LE(wav.length - 8, 4);
  wav.write('WAVEfmt ', 8);
  wav.writeUInt32LE(16, 16);
  // Integer samples, two channels, the rates in frames and in bytes, the size of a frame, and the bits of a sample.
  wav.writeUInt16LE(1, 20);
  wav.writeUInt16LE(2, 22);
  wav.writeUInt32LE(SAMPLE_RATE, 24);
  wav.writeUInt32LE(SAMPLE_RATE * FRAME_BYTES, 28);
  wav.writeUInt16LE(FRAME_BYTES, 32);
  wav.writeUInt16LE(16, 34);
  wav.write('data', 36);
  wav.writeUInt32LE(frames * FRAME_BYTES, 40);
  const amplitude = 2 ** 15 * 10 ** (TONE_LUFS / 20);
  for (let frame = 0; frame < frames; frame++) {
    const sample = Math.round(amplitude * Math.sin((2 * Math.PI * TONE_HZ * frame) / SAMPLE_RATE));
    for (const channel of [0, 1]) wav.writeInt16LE(sample, HEADER_BYTES + frame * FRAME_BYTES + channel * 2);
  }
  return wav;
}
