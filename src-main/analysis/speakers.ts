import type { PcmFormat } from '../base/pcm-format.ts';

// Speaker positions, as bits of WAVE_FORMAT_EXTENSIBLE's channel mask.
export const FRONT_PAIR = 0x3;
export const LFE = 0x8;
export const BACK_PAIR = 0x30;
export const SIDE_PAIR = 0x600;

/** What players assume of a file that names no layout: the channel orders of FLAC (RFC 9639 §9.1.3). */
const USUAL_MASKS = [0, 0x4, 0x3, 0x7, 0x33, 0x607, 0x60f, 0x70f, 0x63f];

export type Layout = Pick<PcmFormat, 'channels' | 'channelMask'>;

/** Each channel's bit in the mask, or 0 for one that the layout does not name. */
export function speakersOf({ channels, channelMask }: Layout): number[] {
  let remaining = channelMask || (USUAL_MASKS[channels] ?? 0);
  return Array.from({ length: channels }, () => {
    const speaker = remaining & -remaining;
    remaining ^= speaker;
    return speaker;
  });
}

/** Where a channel's speaker stands. */
export interface Seat {
  name: string;
  side: 'left' | 'middle' | 'right';
}

/** In the order of the bits of a WAVE channel mask. */
const NAMES = [
  ...['Left', 'Right', 'Centre', 'Subwoofer', 'Back left', 'Back right', 'Inner left', 'Inner right', 'Back centre'],
  ...['Side left', 'Side right', 'Overhead', 'Top left', 'Top centre', 'Top right'],
  ...['Top back left', 'Top back centre', 'Top back right'],
];

function seatNamed(name: string): Seat {
  if (/left$/i.test(name)) return { name, side: 'left' };
  return { name, side: /right$/i.test(name) ? 'right' : 'middle' };
}

export function speakerSeats(format: Layout): Seat[] {
  if (format.channels === 1) return [seatNamed('Mono')];
  return speakersOf(format).map((speaker, index) => seatNamed(NAMES[Math.log2(speaker)] ?? `Channel ${index + 1}`));
}
