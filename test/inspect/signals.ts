import { Analyzer } from '../../src-main/analysis/analyzer.ts';
import { Inspector } from '../../src-main/analysis/inspection/inspector.ts';
import { FLOAT32 } from '../../src-main/base/pcm-format.ts';
import { DEFAULT_SPECTRUM } from '../../src-shared/spectrum/options.ts';
import { sine as sineOf } from '../support/signals.ts';

const analyzer = new Analyzer();

export const sine = (db, seconds, options = {}) => sineOf({ db, seconds, ...options });

export const silence = (seconds, rate = 48000) => new Float32Array(Math.round(seconds * rate));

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
