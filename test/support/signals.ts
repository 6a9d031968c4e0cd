import { writeFileSync } from 'node:fs';

/** Audio as one array of floats for each channel. */
export type Channels = Float32Array[];

export function amplitude(db) {
  return 10 ** (db / 20);
}

export function db(amplitude) {
  return 20 * Math.log10(amplitude);
}

export function peakOf(samples) {
  return samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0);
}

/** A sine that peaks at `db`. */
export function sine({ db = -23, seconds = 1, hz = 1000, rate = 48000, degrees = 0 } = {}) {
  const samples = new Float32Array(Math.round(seconds * rate));
  const [peak, step, phase] = [amplitude(db), (2 * Math.PI * hz) / rate, (degrees * Math.PI) / 180];
  for (let index = 0; index < samples.length; index++) samples[index] = peak * Math.sin(step * index + phase);
  return samples;
}

/** Fades in and out, since the click of a sudden start has all frequencies in it. */
export function faded(samples, fadeFrames) {
  return samples.map(
    (sample, index) => sample * Math.min(1, index / fadeFrames, (samples.length - index) / fadeFrames),
  );
}

/** The same numbers from 0 up to 1 for the same seed. */
export function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

/** Noise with more bass than treble, whose level wanders over `swingDb` below `db`, as music's does. */
export function musicLike({ db = -12, seconds = 1, rate = 48000, seed = 1, swingDb = 20 } = {}) {
  const random = seeded(seed);
  const samples = new Float32Array(Math.round(seconds * rate));
  const noteFrames = Math.round(rate * 0.37);
  let [low, level, target] = [0, 0, 0];
  for (let index = 0; index < samples.length; index++) {
    if (index % noteFrames === 0) target = amplitude(db - swingDb * random());
    const white = random() * 2 - 1;
    low += 0.05 * (white - low);
    level += 0.002 * (target - level);
    samples[index] = level * (2 * low + 0.3 * white);
  }
  return samples;
}

export function concatenate(...parts) {
  const samples = new Float32Array(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((offset, part) => (samples.set(part, offset), offset + part.length), 0);
  return samples;
}

export function mix(...parts) {
  return parts.reduce((sum, part) => sum.map((sample, index) => sample + part[index]));
}

export function interleave(channels: Channels) {
  const samples = new Float32Array(channels.length * channels[0].length);
  for (const [channel, source] of channels.entries()) {
    for (let frame = 0; frame < source.length; frame++) samples[frame * channels.length + channel] = source[frame];
  }
  return samples;
}

export function riffChunk(id, body, size = body.length) {
  const header = Buffer.alloc(8, id, 'latin1');
  header.writeUInt32LE(size, 4);
  return Buffer.concat([header, body, Buffer.alloc(body.length % 2)]);
}

/** A WAV file of 32-bit floats. It has an extensible header if a mask is given. */
export function waveBytes(channels: Channels, { rate = 48000, mask = undefined, dataSize = undefined } = {}) {
  const format = Buffer.alloc(mask === undefined ? 16 : 40);
  format.writeUInt16LE(mask === undefined ? 3 : 0xfffe, 0);
  format.writeUInt16LE(channels.length, 2);
  format.writeUInt32LE(rate, 4);
  format.writeUInt32LE(rate * channels.length * 4, 8);
  format.writeUInt16LE(channels.length * 4, 12);
  format.writeUInt16LE(32, 14);
  if (mask !== undefined) {
    format.write('16002000000000000300000000001000800000aa00389b71', 16, 'hex');
    format.writeUInt32LE(mask, 20);
  }
  const data = riffChunk('data', Buffer.from(interleave(channels).buffer), dataSize);
  return riffChunk('RIFF', Buffer.concat([Buffer.from('WAVE'), riffChunk('fmt ', format), data]));
}

export function writeWave(path, channels: Channels, options = {}) {
  writeFileSync(path, waveBytes(channels, options));
  return path;
}

const DSF_BLOCK_BYTES = 4096;

/** A stereo DSF file of a 1 kHz tone, from a second-order sigma-delta modulator. */
export function writeDsf(path, { db, seconds, bitRate }) {
  const blocks = Math.ceil((seconds * bitRate) / 8 / DSF_BLOCK_BYTES);
  const bits = Buffer.alloc(blocks * DSF_BLOCK_BYTES);
  const [peak, step] = [amplitude(db), (2 * Math.PI * 1000) / bitRate];
  for (let index = 0, once = 0, twice = 0; index < bits.length * 8; index++) {
    const output = twice >= 0 ? 1 : -1;
    once += peak * Math.sin(step * index) - output;
    twice += once - output;
    if (output > 0) bits[index >> 3] |= 1 << (index & 7);
  }
  const header = Buffer.alloc(92);
  const fields = { 4: 28, 12: 92 + bits.length * 2, 32: 52, 40: 1, 48: 2, 52: 2, 56: bitRate, 60: 1 };
  const sizes = { 64: bits.length * 8, 72: DSF_BLOCK_BYTES, 84: 12 + bits.length * 2 };
  for (const [offset, value] of Object.entries({ ...fields, ...sizes })) header.writeUInt32LE(value, Number(offset));
  for (const [offset, id] of Object.entries({ 0: 'DSD ', 28: 'fmt ', 80: 'data' })) header.write(id, Number(offset));
  const block = (index) => bits.subarray(index * DSF_BLOCK_BYTES, (index + 1) * DSF_BLOCK_BYTES);
  writeFileSync(path, Buffer.concat([header, ...Array.from({ length: blocks * 2 }, (_, index) => block(index >> 1))]));
  return path;
}
