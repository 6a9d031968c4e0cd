import type { PcmFormat } from '../../base/pcm-format.ts';
import { speakersOf } from '../channel-weights.ts';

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

export function speakerSeats(format: Pick<PcmFormat, 'channels' | 'channelMask'>): Seat[] {
  if (format.channels === 1) return [seatNamed('Mono')];
  return speakersOf(format).map((speaker, index) => seatNamed(NAMES[Math.log2(speaker)] ?? `Channel ${index + 1}`));
}
