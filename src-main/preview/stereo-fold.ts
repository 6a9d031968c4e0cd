import { channelWeights } from '../analysis/channel-weights.ts';
import { speakerSeats } from '../analysis/speakers.ts';
import type { PcmFormat } from '../base/pcm-format.ts';

const SHARES = { left: [1, 0], middle: [Math.SQRT1_2, Math.SQRT1_2], right: [0, 1] } as const;

/** Brings any channels to two speakers, each with the power that it has in the measured loudness. */
export class StereoFold {
  readonly #gains: [number[], number[]];

  /** With `dualMono`, a lone channel plays at its full level on both sides. */
  constructor(format: PcmFormat, dualMono: boolean) {
    const weights = format.channels === 1 && dualMono ? [2] : channelWeights(format);
    const gainsTo = (side: 0 | 1): number[] =>
      speakerSeats(format).map((seat, channel) => SHARES[seat.side][side] * Math.sqrt(weights[channel]!));
    this.#gains = [gainsTo(0), gainsTo(1)];
  }

  /** Takes interleaved frames, and gives the left and the right. */
  fold(samples: Float32Array): Float32Array[] {
    return this.#gains.map((gains) => {
      const side = new Float32Array(samples.length / gains.length);
      gains.forEach((gain, channel) => {
        if (gain === 0) return;
        for (let frame = 0; frame < side.length; frame++)
          side[frame]! += gain * samples[frame * gains.length + channel]!;
      });
      return side;
    });
  }
}
