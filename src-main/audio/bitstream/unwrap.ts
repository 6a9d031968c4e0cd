import { burstBytes, burstPayload, type Carriage } from './carriage.ts';
import { BURST_SYNC, swapBytes, upper24 } from './words.ts';

/** Writes the bytes that whole frames carry, at most two for each sample, and returns their number. */
export type Unwrap = (samples: Float32Array, target: Buffer) => number;

function wordOf(sample: number, isSwapped: boolean): number {
  const word = upper24(sample) >> 8;
  return isSwapped ? swapBytes(word) : word;
}

function unwrapWords(isSwapped: boolean): Unwrap {
  return (samples, target) => {
    samples.forEach((sample, i) => target.writeUInt16BE(wordOf(sample, isSwapped), 2 * i));
    return 2 * samples.length;
  };
}

/** A burst is two sync words, a word for its type, a word for its length, the frame, and zeros up to the next burst. */
function unwrapBursts({ isSwapped, demuxer }: Carriage): Unwrap {
  const header = [0, 0, 0, 0];
  let bytesLeft = 0;
  return (samples, target) => {
    let filled = 0;
    for (const sample of samples) {
      const word = wordOf(sample, isSwapped);
      if (bytesLeft > 0) {
        target.writeUInt16BE(word, filled);
        filled += Math.min(2, bytesLeft);
        bytesLeft -= 2;
        continue;
      }
      header.copyWithin(0, 1)[3] = word;
      if (header[0] !== BURST_SYNC[0] || header[1] !== BURST_SYNC[1]) continue;
      if (burstPayload(header[2]!)?.demuxer === demuxer) bytesLeft = burstBytes(header[2]!, word);
    }
    return filled;
  };
}

/** As many ones as zeros. Bytes of zeros would be the lowest level that DSD has. */
const DSD_SILENCE = 0x6969;

/** Each sample holds two bytes of its channel's DSD, the earlier one above. The decoder takes one byte of each in turn. */
function unwrapDop(channels: number): Unwrap {
  return (samples, target) => {
    for (let frameAt = 0; frameAt < samples.length; frameAt += channels) {
      for (let channel = 0; channel < channels; channel++) {
        const word = upper24(samples[frameAt + channel]!);
        const bits = word >> 16 === 0x05 || word >> 16 === 0xfa ? word : DSD_SILENCE;
        target[2 * frameAt + channel] = bits >> 8;
        target[2 * frameAt + channels + channel] = bits;
      }
    }
    return 2 * samples.length;
  };
}

export function unwrapperFor(carriage: Carriage, channels: number): Unwrap {
  if (carriage.wrapping === 'dop') return unwrapDop(channels);
  return carriage.wrapping === 'bursts' ? unwrapBursts(carriage) : unwrapWords(carriage.isSwapped);
}
