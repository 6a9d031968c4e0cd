import { FRONT_PAIR, LFE, type Seat, speakerSeats, speakersOf } from '../analysis/speakers.ts';
import type { PcmFormat } from '../base/pcm-format.ts';

/** ITU-R BS.775: the centre and the surrounds come in at -3 dB, and the subwoofer's channel is left out. */
function weightsOf(format: PcmFormat, side: Seat['side']): number[] {
  const seats = speakerSeats(format);
  return speakersOf(format).map((speaker, channel) => {
    if (speaker === LFE || ![side, 'middle'].includes(seats[channel]!.side)) return 0;
    return speaker & FRONT_PAIR ? 1 : Math.SQRT1_2;
  });
}

/** Mixes to stereo in place. It leaves no headroom, since the result is measured and limited like any other audio. */
export function downmixer(format: PcmFormat): (samples: Float32Array) => Float32Array {
  const { channels } = format;
  const [leftWeights, rightWeights] = [weightsOf(format, 'left'), weightsOf(format, 'right')];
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
