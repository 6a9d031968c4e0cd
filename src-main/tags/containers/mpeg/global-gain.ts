import type { ByteSource } from '../../../base/byte-source.ts';
import { mpegCrcChange } from '../../checksums.ts';
import type { Splice, StepRange } from '../../editor.ts';
import { outerTags } from '../outer-tags.ts';
import { refusal } from '../../refusals.ts';
import { findFrame, firstFrame, type Frame, frameAt, sideInfoBytes } from './frames.ts';
import { isInfoFrame } from './lame.ts';

export const MAX_GLOBAL_GAIN = 255;
/** In a granule, `global_gain` follows 12 bits of length and 9 of big values. */
const BITS_BEFORE_GAIN = 21;
/** Behind damage, such as a cover between two joined files, it takes this many frames in a row to count as audio. */
const RESYNC_FRAMES = 3;

interface SideInfo {
  /** Of `bytes`, which are the frame's checksum, if it has one, and its side information. */
  offset: number;
  bytes: Buffer;
  hasCrc: boolean;
  /** The bit position of each granule's and channel's `global_gain`. */
  gainBits: number[];
}

/** ISO 11172-3 §2.4.1.7 and ISO 13818-3 §2.4.1.7. */
function gainBitsOf({ isMpeg1, channels, hasCrc }: Frame): number[] {
  const first = (hasCrc ? 16 : 0) + (isMpeg1 ? (channels === 1 ? 18 : 20) : 8 + channels) + BITS_BEFORE_GAIN;
  const bits = [];
  for (let i = 0; i < channels * (isMpeg1 ? 2 : 1); i++) bits.push(first + i * (isMpeg1 ? 59 : 63));
  return bits;
}

function* sideInfos(file: ByteSource): Generator<SideInfo> {
  const outer = outerTags(file);
  const { end } = outer;
  let frame = firstFrame(file, outer);
  if (frame && !frameAt(file, frame.offset, end)) throw refusal('Gain cannot be baked into a free-format MP3.');
  for (let isFirst = true; frame; isFirst = false) {
    const offset = frame.offset + 4;
    const length = (frame.hasCrc ? 2 : 0) + sideInfoBytes(frame);
    const next: number = frame.offset + frame.length;
    if (frame.layer === 3 && offset + length <= next && next <= end && !(isFirst && isInfoFrame(file, frame))) {
      yield { offset, bytes: file.read(offset, length), hasCrc: frame.hasCrc, gainBits: gainBitsOf(frame) };
    }
    frame = frameAt(file, next, end) ?? findFrame(file, next, end, end, RESYNC_FRAMES);
  }
}

function gainAt(bytes: Buffer, bit: number): number {
  return (bytes.readUInt16BE(bit >> 3) >> (8 - (bit & 7))) & 0xff;
}

/** `minAudible` leaves out the fields at 0, which mark silence and are never shifted. */
export function globalGainRange(file: ByteSource): StepRange & { minAudible: number } {
  let [min, minAudible, max] = [Infinity, Infinity, 0];
  for (const { bytes, gainBits } of sideInfos(file)) {
    for (const bit of gainBits) {
      const gain = gainAt(bytes, bit);
      min = Math.min(min, gain);
      max = Math.max(max, gain);
      if (gain > 0) minAudible = Math.min(minAudible, gain);
    }
  }
  if (min === Infinity) throw refusal('The file has no MP3 frames to bake gain into.');
  return { min, max, minAudible };
}

/** The range of the granules that hold any coded sound. The `global_gain` of an empty granule has no effect. */
export function soundingGainRange(file: ByteSource): StepRange {
  const range = { min: Infinity, max: -Infinity };
  for (const { bytes, gainBits } of sideInfos(file)) {
    for (const bit of gainBits) {
      const lengthBit = bit - BITS_BEFORE_GAIN;
      if (((bytes.readUIntBE(lengthBit >> 3, 3) >> (12 - (lengthBit & 7))) & 0xfff) === 0) continue;
      range.min = Math.min(range.min, gainAt(bytes, bit));
      range.max = Math.max(range.max, gainAt(bytes, bit));
    }
  }
  return range;
}

function* shiftedFrames(file: ByteSource, steps: number): Generator<Splice> {
  for (const { offset, bytes, hasCrc, gainBits } of sideInfos(file)) {
    const flipped = Buffer.allocUnsafe(bytes.length).fill(0);
    for (const bit of gainBits) {
      const gain = gainAt(bytes, bit);
      if (gain > 0) flipped.writeUInt16BE((gain ^ (gain + steps)) << (8 - (bit & 7)), bit >> 3);
    }
    // The checksum changes by what the flipped bits cause, so one that was wrong comes back as it was.
    if (hasCrc) flipped.writeUInt16BE(mpegCrcChange(flipped), 0);
    const length = flipped.findLastIndex(Boolean) + 1;
    for (let i = 0; i < length; i++) flipped[i]! ^= bytes[i]!;
    if (length > 0) yield { offset, remove: length, insert: flipped.subarray(0, length) };
  }
}

/** Refuses at once, before any splice is made. */
export function shiftGlobalGain(file: ByteSource, steps: number): Iterable<Splice> {
  if (steps === 0) return [];
  const { minAudible, max } = globalGainRange(file);
  if (minAudible + steps < 1 || (max > 0 && max + steps > MAX_GLOBAL_GAIN)) {
    throw refusal(`Baking ${steps} steps would take some MP3 frames out of range, which could not be reversed.`);
  }
  return { [Symbol.iterator]: () => shiftedFrames(file, steps) };
}
