import type { Span } from '../../bytes.ts';
import { refusal } from '../../refusals.ts';
import { type BitReader, brokenAac } from './bit-reader.ts';
import { type ChannelLevels, readChannel, readWindows } from './channel.ts';
import { OBJECT_TYPE, otherProfile } from './profile.ts';
import type { Bands } from './tables.ts';

// The elements of one `raw_data_block`: ISO 14496-3 §4.4.2.1.

const ELEMENT = { single: 0, pair: 1, coupling: 2, lowFrequency: 3, data: 4, program: 5, fill: 6, end: 7 };
const TAG_BITS = 4;
const STEREO_MASK = { byBand: 1, reserved: 3 };
const SBR_PAYLOADS = [13, 14];
/** ISO 13818-7 §8.1.1.1: an ADTS checksum covers this much of each audio element, and of a pair's second channel. */
const COVERED_BITS = { element: 192, secondChannel: 128 };

/** A span of bits that a checksum covers. It is cut off at `length`, or filled up to that with zeros. */
export interface CoveredBits extends Span {
  length: number;
}

export interface Block {
  channels: ChannelLevels[];
  covered: CoveredBits[];
}

function readPair(bits: BitReader, bands: Bands): ChannelLevels[] {
  const common = bits.read(1) ? readWindows(bits, bands) : undefined;
  if (common) {
    const mask = bits.read(2);
    if (mask === STEREO_MASK.reserved) throw brokenAac('a frame has an invalid stereo mode');
    if (mask === STEREO_MASK.byBand) bits.skip(common.groups.length * common.bandCount);
  }
  return [readChannel(bits, bands, common), readChannel(bits, bands, common)];
}

function skipData(bits: BitReader): void {
  const isAligned = bits.read(1);
  let count = bits.read(8);
  if (count === 255) count += bits.read(8);
  if (isAligned) bits.alignToByte();
  bits.skip(8 * count);
}

/** §4.4.1.1: the profile and rate, lists of elements, three optional downmixes, and a comment. */
function skipProgram(bits: BitReader): void {
  bits.skip(6);
  const speakers = bits.read(4) + bits.read(4) + bits.read(4);
  const lowFrequencyAndData = bits.read(2) + bits.read(3);
  const couplings = bits.read(4);
  for (const downmixBits of [4, 4, 3]) if (bits.read(1)) bits.skip(downmixBits);
  bits.skip(5 * (speakers + couplings) + 4 * lowFrequencyAndData);
  bits.alignToByte();
  bits.skip(8 * bits.read(8));
}

/** HE-AAC hides its high band in fill elements, and need not announce it anywhere else. */
function skipFill(bits: BitReader): void {
  let count = bits.read(4);
  if (count === 15) count += bits.read(8) - 1;
  const payload = bits.peek(4);
  bits.skip(8 * count);
  if (count > 0 && SBR_PAYLOADS.includes(payload)) throw otherProfile(OBJECT_TYPE.sbr);
}

/** Reads to the block's last byte. Audio elements state no length, so every codeword has to be walked. */
export function readBlock(bits: BitReader, bands: Bands): Block {
  const block: Block = { channels: [], covered: [] };
  const cover = (start: number, length = bits.position - start): number =>
    block.covered.push({ start, end: bits.position, length });

  for (let element = bits.read(3); element !== ELEMENT.end; element = bits.read(3)) {
    if (element === ELEMENT.fill) {
      skipFill(bits);
      continue;
    }
    if (element === ELEMENT.coupling) {
      throw refusal('The AAC audio has coupling channels, into which gain cannot be baked. Export a copy instead.');
    }
    const start = bits.position;
    bits.skip(TAG_BITS);
    if (element === ELEMENT.data || element === ELEMENT.program) {
      (element === ELEMENT.data ? skipData : skipProgram)(bits);
      cover(start);
      continue;
    }
    const channels = element === ELEMENT.pair ? readPair(bits, bands) : [readChannel(bits, bands)];
    block.channels.push(...channels);
    cover(start, COVERED_BITS.element);
    if (channels[1]) cover(channels[1].gainBit, COVERED_BITS.secondChannel);
  }
  bits.alignToByte();
  return block;
}
