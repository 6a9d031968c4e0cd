import type { ByteSource } from '../../../base/byte-source.ts';
import type { Shift, Splice } from '../../editor.ts';
import { refusal, refusingOverruns } from '../../refusals.ts';
import { BitReader } from './bit-reader.ts';
import type { ChannelLevels } from './channel.ts';
import { type AacFrame, checksumOf, readFrame } from './frame.ts';

/** Finds the frames of a file, in the file's order. */
export type FrameFinder = (file: ByteSource) => Iterable<AacFrame>;

const MAX_SCALEFACTOR = 255;
/** mp3rgain holds a `global_gain` at 255 when a change would take it further, so that value may stand for a lost one. */
const MAX_GAIN = 254;
/** ffmpeg holds a noise energy at this. */
const MAX_NOISE = 155;
/** At this scalefactor, or with a noise energy of 0, even the largest value decodes to less than one bit of 20. */
const INAUDIBLE_SCALEFACTOR = 44;

/** The steps that all channels can take, down and up. */
export interface Leeway {
  lowest: number;
  highest: number;
  /** A channel with coded sound has a `global_gain` of 0, which is never shifted. */
  hasSoundAtZero: boolean;
}

/** The `global_gain` of a channel with no bands but empty ones and those of intensity stereo has no effect. */
function isSounding({ highestScalefactor, highestNoise }: ChannelLevels): boolean {
  return highestScalefactor > -Infinity || highestNoise > -Infinity;
}

function narrow(leeway: Leeway, channel: ChannelLevels): void {
  const { gain, lowestScalefactor, highestScalefactor, highestNoise } = channel;
  if (gain > 0) {
    leeway.lowest = Math.max(leeway.lowest, 1 - gain, -lowestScalefactor);
    const highest = Math.min(MAX_GAIN - gain, MAX_SCALEFACTOR - highestScalefactor, MAX_NOISE - highestNoise);
    leeway.highest = Math.min(leeway.highest, highest);
  } else if (highestScalefactor > INAUDIBLE_SCALEFACTOR || highestNoise > 0) {
    throw refusal('Some AAC frames are at the limit of their level, so that a change could not be reversed.');
  } else leeway.hasSoundAtZero = true;
}

/** Parses every frame, and refuses a file of which one cannot be parsed. */
export function leewayOf(file: ByteSource, findFrames: FrameFinder): Leeway {
  const leeway: Leeway = { lowest: -MAX_GAIN, highest: MAX_GAIN, hasSoundAtZero: false };
  const bits = new BitReader();
  let hasChannels = false;
  refusingOverruns(() => {
    for (const frame of findFrames(file)) {
      for (const channel of readFrame(bits, file.read(frame.offset, frame.length), frame).channels) {
        hasChannels = true;
        if (isSounding(channel)) narrow(leeway, channel);
      }
    }
  });
  if (!hasChannels) throw refusal('The file has no AAC frames to bake gain into.');
  return leeway;
}

/** Whether the audio can take the steps, and can then take their opposite. */
export function allows({ lowest, highest }: Leeway, steps: number): boolean {
  return lowest <= Math.min(0, steps) && Math.max(0, steps) <= highest;
}

/** Whether a bake that these steps would reverse may have driven audible sound to a `global_gain` of 0. */
export function mayHaveLostSound({ hasSoundAtZero }: Leeway, undoSteps: number): boolean {
  return hasSoundAtZero && undoSteps > INAUDIBLE_SCALEFACTOR;
}

/**
 * A value of 0 stays, as it does with aacgain and mp3rgain. The others wrap around from 255 to 1, which only those of
 * silent channels can reach: whatever an encoder has put there is then no obstacle, and comes back.
 */
function shiftedGain(gain: number, steps: number): number {
  return gain === 0 ? 0 : 1 + ((gain - 1 + steps + 255) % 255);
}

function* shiftedFrames(file: ByteSource, frames: Iterable<AacFrame>, steps: number, from: number): Generator<Splice> {
  const bits = new BitReader();
  for (const frame of frames) {
    const { offset, length } = frame;
    if (offset + length <= from) continue;
    const bytes = Buffer.from(file.read(offset, length));
    const { channels, checksums } = readFrame(bits, bytes, frame);
    for (const { gainBit, gain } of channels) {
      const flipped = (gain ^ shiftedGain(gain, steps)) << (8 - (gainBit & 7));
      bytes.writeUInt16BE(bytes.readUInt16BE(gainBit >> 3) ^ flipped, gainBit >> 3);
    }
    for (const checksum of checksums) bytes.writeUInt16BE(checksumOf(bytes, checksum), checksum.at);
    yield { offset, remove: length, insert: bytes };
  }
}

/** Adds `steps` to the `global_gain` of every channel of every frame. Refuses at once, before any splice is made. */
export function shiftAac(file: ByteSource, findFrames: FrameFinder, steps: number): Shift {
  if (steps === 0) return [];
  if (!allows(leewayOf(file, findFrames), steps)) {
    throw refusal(`Baking ${steps} steps would take some AAC frames out of range, which could not be reversed.`);
  }
  const from = (offset: number): Iterator<Splice> => shiftedFrames(file, findFrames(file), steps, offset);
  return { [Symbol.iterator]: () => from(0), from };
}
