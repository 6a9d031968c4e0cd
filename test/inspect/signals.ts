import { Analyzer } from '../../src-main/analysis/analyzer.ts';
import { Inspector } from '../../src-main/analysis/inspection/inspector.ts';
import { FLOAT32 } from '../../src-main/base/pcm-format.ts';
import { DEFAULT_SPECTRUM } from '../../src-shared/spectrum/options.ts';

const analyzer = new Analyzer();

export function sine(db, seconds, { hz = 1000, rate = 48000 } = {}) {
  const sample = (_, index) => 10 ** (db / 20) * Math.sin((2 * Math.PI * hz * index) / rate);
  return Float32Array.from({ length: Math.round(seconds * rate) }, sample);
}

export const silence = (seconds, rate = 48000) => new Float32Array(Math.round(seconds * rate));

export function joined(...parts) {
  const whole = new Float32Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((offset, part) => (whole.set(part, offset), offset + part.length), 0);
  return whole;
}

/** Inspects one array of samples for each channel. */
export function inspectSamples(channels, { rate = 48000, mono = 'dual', ...spectrum } = {}) {
  const format = { sampleRate: rate, channels: channels.length, channelMask: 0, encoding: FLOAT32 };
  const options = { spectrum: { ...DEFAULT_SPECTRUM, ...spectrum }, mono, fullScale: 32767 / 32768 };
  const inspector = new Inspector(analyzer, format, options);
  const windowFrames = inspector.input.length / channels.length;
  for (let start = 0; start < channels[0].length; start += windowFrames) {
    const frames = Math.min(windowFrames, channels[0].length - start);
    channels.forEach((samples, channel) => {
      for (let frame = 0; frame < frames; frame++)
        inspector.input[frame * channels.length + channel] = samples[start + frame];
    });
    inspector.consume(frames);
  }
  return inspector.finish();
}

export const bandAt = ({ bands }, hz) => bands.find((band) => band.hz === hz);
