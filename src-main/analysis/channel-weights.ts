import type { PcmFormat } from '../base/pcm-format.ts';

const LFE = 0x8;
const BACK_PAIR = 0x30;
const SIDE_PAIR = 0x600;
/** ITU-R BS.1770 table 3: +1.5 dB for speakers 60° to 120° off centre. */
const SURROUND_WEIGHT = 1.41;

/** What players assume of a file that names no layout: the channel orders of FLAC (RFC 9639 §9.1.3). */
const USUAL_MASKS = [0, 0x4, 0x3, 0x7, 0x33, 0x607, 0x60f, 0x70f, 0x63f];

/** Each channel's share in the loudness. Channels that the layout does not name count in full. */
export function channelWeights({ channels, channelMask }: Pick<PcmFormat, 'channels' | 'channelMask'>): number[] {
  // A lone channel is played as mono, whichever speaker it was meant for.
  if (channels === 1) return [1];
  const mask = channelMask || (USUAL_MASKS[channels] ?? 0);
  const surrounds = mask & SIDE_PAIR ? SIDE_PAIR : BACK_PAIR;
  let remaining = mask;
  return Array.from({ length: channels }, () => {
    const speaker = remaining & -remaining;
    remaining ^= speaker;
    if (speaker === LFE) return 0;
    return speaker & surrounds ? SURROUND_WEIGHT : 1;
  });
}
