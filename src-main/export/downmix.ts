import { speakersOf } from '../analysis/channel-weights.ts';
import type { PcmFormat } from '../base/pcm-format.ts';

// Masks of WAVE_FORMAT_EXTENSIBLE's speaker positions.
const FRONT = 0x3;
const LEFT = 0x9251;
const RIGHT = 0x244a2;
const LOW_FREQUENCY = 0x8;

/** ITU-R BS.775: the centre and the surrounds come in at -3 dB, and the subwoofer's channel is left out. */
function weightsOf(format: PcmFormat, side: number, otherSide: number): number[] {
  return speakersOf(format).map((speaker) => {
    if (speaker & (otherSide | LOW_FREQUENCY)) return 0;
    return speaker & side & FRONT ? 1 : Math.SQRT1_2;
  });
}

/** Mixes to stereo in place. It leaves no headroom, since the result is measured and limited like any other audio. */
export function downmixer(format: PcmFormat): (samples: Float32Array) => Float32Array {
  const { channels } = format;
  const [leftWeights, rightWeights] = [weightsOf(format, LEFT, RIGHT), weightsOf(format, RIGHT, LEFT)];
  return (samples) => {
    const frames = samples.length / channels;
    for (let frame = 0; frame < frames; frame++) {
      let [left, right] = [0, 0];
      for (let channel = 0; channel < channels; channel++) {
        const sample = samples[frame * channels + channel]!;
        left += sample * leftWeights[channel]!;
        right += sample * rightWeights[channel]!;
      }
      samples[2 * frame] = left;
      samples[2 * frame + 1] = right;
    }
    return samples.subarray(0, 2 * frames);
  };
}
