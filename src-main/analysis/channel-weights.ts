import { BACK_PAIR, type Layout, LFE, SIDE_PAIR, speakersOf } from './speakers.ts';

/** ITU-R BS.1770 table 3: +1.5 dB for speakers 60° to 120° off centre. */
const SURROUND_WEIGHT = 1.41;

/** Each channel's share in the loudness. Channels that the layout does not name count in full. */
export function channelWeights(layout: Layout): number[] {
  // A lone channel is played as mono, whichever speaker it was meant for.
  if (layout.channels === 1) return [1];
  const speakers = speakersOf(layout);
  const surrounds = speakers.some((speaker) => speaker & SIDE_PAIR) ? SIDE_PAIR : BACK_PAIR;
  return speakers.map((speaker) => (speaker === LFE ? 0 : speaker & surrounds ? SURROUND_WEIGHT : 1));
}
