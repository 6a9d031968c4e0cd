import { EffectChain } from '../../src-main/effects/chain.ts';
import { DEFAULT_EFFECTS } from '../../src-shared/effects.ts';
import { amplitude, seeded } from '../support/signals.ts';

export const STEREO = { sampleRate: 44100, channels: 2 };

/** Seeded, from -1 to 1. */
export function random(seed = 1) {
  const next = seeded(seed);
  return () => 2 * next() - 1;
}

/** `wave(seconds, channel, frame)`, interleaved. */
export function signal({ sampleRate, channels }, seconds, wave) {
  return Float32Array.from({ length: Math.round(seconds * sampleRate) * channels }, (_, index) => {
    const frame = Math.floor(index / channels);
    return wave(frame / sampleRate, index % channels, frame);
  });
}

export function sine(shape, seconds, hz, level) {
  return signal(shape, seconds, (time) => amplitude(level) * Math.sin(2 * Math.PI * hz * time));
}

/** One term of the Fourier transform of a single channel, unscaled. */
export function magnitudeAt(samples, hz, sampleRate) {
  let [real, imaginary] = [0, 0];
  for (let frame = 0; frame < samples.length; frame++) {
    const angle = (2 * Math.PI * hz * frame) / sampleRate;
    real += samples[frame] * Math.cos(angle);
    imaginary += samples[frame] * Math.sin(angle);
  }
  return Math.hypot(real, imaginary);
}

export function sameSamples(a, b) {
  return a.length === b.length && a.every((sample, index) => sample === b[index]);
}

/** Runs a whole stream through a chain, in blocks whose sizes take turns. */
export function processed(samples, shape, effects, { gainDb = 0, blockFrames = [4096] } = {}) {
  const chain = new EffectChain(shape, { ...DEFAULT_EFFECTS, ...effects }, gainDb);
  const parts = [];
  for (let start = 0, turn = 0; start < samples.length; turn++) {
    const end = start + blockFrames[turn % blockFrames.length] * shape.channels;
    parts.push(Buffer.from(chain.process(samples.slice(start, end)).slice().buffer));
    start = end;
  }
  parts.push(Buffer.from(chain.flush().slice().buffer));
  return { output: new Float32Array(new Uint8Array(Buffer.concat(parts)).buffer), limiting: chain.limiting };
}
