import type { PcmFormat } from '../base/pcm-format.ts';

const LFE = 0x8;
const BACK_PAIR = 0x30;
const SIDE_PAIR = 0x600;
/** ITU-R BS.1770 table 3: +1.5 dB for speakers 60° to 120° off centre. */
const SURROUND_WEIGHT = 1.41;

/** What players assume of a file that names no layout: the channel orders of FLAC (RFC 9639 §9.1.3). */
const USUAL_MASKS = [0, 0x4, 0x3, 0x7, 0x33, 0x607, 0x60f, 0x70f, 0x63f];

type Layout = Pick<PcmFormat, 'channels' | 'channelMask'>;

/** Each channel's bit in the mask, or 0 for one that the layout does not name. */
export function speakersOf({ channels, channelMask }: Layout): number[] {
  let remaining = channelMask || (USUAL_MASKS[channels] ?? 0);
  return Array.from({ length: channels }, () => {
    const speaker = remaining & -remaining;
    remaining ^= speaker;
    return speaker;
  });
}

/** Each channel's share in the loudness. Channels that the layout does not name count in full. */
export function channelWeights(layout: Layout): number[] {
  // A lone channel is played as mono, whichever speaker it was meant for.
  if (layout.channels === 1) return [1];
  const speakers = speakersOf(layout);
  const surrounds = speakers.some((speaker) => speaker & SIDE_PAIR) ? SIDE_PAIR : BACK_PAIR;
  return speakers.map((speaker) => (speaker === LFE ? 0 : speaker & surrounds ? SURROUND_WEIGHT : 1));
}
