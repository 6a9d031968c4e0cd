import type { PcmFormat, SampleEncoding } from '../../base/pcm-format.ts';
import { toFloats } from '../floats.ts';
import { burstPayload, type Carriage, UNKNOWN_PAYLOAD } from './carriage.ts';
import { BURST_SYNC, isLoud, swapBytes, upper24 } from './words.ts';

type Sighting = Omit<Carriage, 'startSeconds'>;

/** The samples that are examined at the start of a file, not counting silence, and after any sync word. */
const LONG_LOOK_SAMPLES = 65536;
/** Later on, a short look at intervals finds a bitstream that follows real audio. It spans a frame of DTS or AC-3. */
const SHORT_LOOK_SAMPLES = 4096;
/** The first intervals are shorter, so that a short track is looked at more than once. */
const LOOK_INTERVAL_SECONDS = 5;
const BLOCK_SAMPLES = 4096;
const ZEROS = Buffer.alloc(4 * BLOCK_SAMPLES);

/** Noise holds a given pair of sync words once in 2^32 samples, so this many at the distance of frames are proof. */
const PROOF_SYNCS = 3;
/** The smallest frame of DTS, and the longest burst of IEC 61937 with room to spare. */
const FRAME_SAMPLES = { least: 48, most: 2 ** 17 };

/** The DoP standard lets a converter switch after 32 markers. A file can afford to be surer. */
const PROOF_DOP_FRAMES = 2048;
const LOWEST_DOP_RATE = 176_400;
/** Each alternates with its complement. The second marks DSD that is spread over pairs of channels. */
const DOP_MARKER = 0x05;
const PAIRED_DOP_MARKER = 0x06;

// ETSI TS 102 114 §5.3: the sync word of DTS, and then the bits that mark a normal frame.
const DTS_16 = [0x7ffe, 0x8001] as const;
const DTS_14 = [0x1fff, 0xe800] as const;
/** SMPTE 337 has bursts in words of 20 and 24 bits as well, such as those of Dolby E. These are their upper 16 bits. */
const WIDE_BURST_SYNCS = [0x6f87_54e1, 0x96f8_a54e];

/** The first sync words in both byte orders. One look-up in this table passes over nearly every sample. */
const STARTS_SYNC = new Uint8Array(2 ** 16);
for (const word of [DTS_16[0], DTS_14[0], BURST_SYNC[0], ...WIDE_BURST_SYNCS.map((pair) => pair >>> 16)]) {
  STARTS_SYNC[word] = STARTS_SYNC[swapBytes(word)] = 1;
}

function sightingOf(words: number[], isSwapped: boolean): Sighting | null {
  const [first, second, third] = (isSwapped ? words.map(swapBytes) : words) as [number, number, number];
  const isDts16 = first === DTS_16[0] && second === DTS_16[1] && third >> 10 === 0x3f;
  const isDts14 = first === DTS_14[0] && second === DTS_14[1] && third >> 4 === 0x07f;
  if (isDts16 || isDts14) return { kind: 'dts', demuxer: 'dts', wrapping: 'words', isSwapped };
  const isBurst = first === BURST_SYNC[0] && second === BURST_SYNC[1];
  const isWideBurst = WIDE_BURST_SYNCS.includes(first * 2 ** 16 + second);
  const payload = isBurst ? burstPayload(third) : isWideBurst ? UNKNOWN_PAYLOAD : null;
  return payload && { ...payload, wrapping: 'bursts', isSwapped };
}

/** -1 for silence. Otherwise `floats` holds all the samples afterwards. */
function firstLoudSample(bytes: Uint8Array, encoding: SampleEncoding, floats: Float32Array): number {
  if (ZEROS.subarray(0, bytes.length).equals(bytes)) return -1;
  toFloats(bytes, encoding, floats);
  for (let i = 0; i < floats.length; i++) if (isLoud(floats[i]!)) return i;
  return -1;
}

/** Watches samples for a bitstream. Of ordinary music it examines the start, and a hundredth of the rest. */
export class BitstreamDetector {
  /** The start of the sound has been examined, and is real audio. */
  hasClearedStart = false;
  readonly #format: PcmFormat;
  readonly #block: Float32Array;
  /** Positions are counted in samples of all channels. */
  #position = 0;
  #nextLookAt = 0;
  #firstLoudAt = -1;
  #samplesLeft = LONG_LOOK_SAMPLES;
  #previousWords = 0;
  #syncs = { count: 0, lastAt: -Infinity };
  #dop = { frames: 0, previous: 0 };

  constructor(format: PcmFormat) {
    this.#format = format;
    this.#block = new Float32Array(BLOCK_SAMPLES - (BLOCK_SAMPLES % format.channels));
  }

  /** Takes the next whole frames, and returns the bitstream once there is proof of one. */
  examine(stored: Uint8Array, frames: number): Carriage | null {
    const { channels, sampleRate, encoding } = this.#format;
    const start = this.#position;
    const end = (this.#position += frames * channels);
    for (let at = Math.max(start, this.#nextLookAt); at < end; at = Math.max(at, this.#nextLookAt)) {
      const block = this.#block.subarray(0, end - at);
      const bytes = stored.subarray((at - start) * encoding.bytes, (at - start + block.length) * encoding.bytes);
      const loudAt = firstLoudSample(bytes, encoding, block);
      if (this.#firstLoudAt < 0 && loudAt >= 0) this.#firstLoudAt = at + loudAt;
      if (loudAt >= 0 || this.hasClearedStart) this.#samplesLeft -= block.length;
      const sighting = loudAt < 0 ? null : (this.#findFrames(block, at) ?? this.#findDop(block));
      if (sighting) {
        // No decoder takes a mixture of real audio and a bitstream.
        const demuxer = this.hasClearedStart ? null : sighting.demuxer;
        return { ...sighting, demuxer, startSeconds: Math.floor(this.#firstLoudAt / channels) / sampleRate };
      }
      at += block.length;
      if (this.#samplesLeft > 0) continue;
      this.hasClearedStart = true;
      this.#nextLookAt = at + Math.min(at, LOOK_INTERVAL_SECONDS * sampleRate * channels);
      this.#samplesLeft = sampleRate < LOWEST_DOP_RATE ? SHORT_LOOK_SAMPLES : 2 * PROOF_DOP_FRAMES * channels;
    }
    return null;
  }

  #findFrames(block: Float32Array, blockAt: number): Sighting | null {
    let previous = this.#previousWords;
    for (let i = 0; i < block.length; i++) {
      const word = upper24(block[i]!) >> 8;
      if (STARTS_SYNC[previous >>> 16]) {
        const words = [previous >>> 16, previous & 0xffff, word];
        const sighting = sightingOf(words, false) ?? sightingOf(words, true);
        if (sighting && this.#isProof(blockAt + i)) return sighting;
      }
      previous = (previous << 16) | word;
    }
    this.#previousWords = previous;
    return null;
  }

  #isProof(syncAt: number): boolean {
    const distance = syncAt - this.#syncs.lastAt;
    // A burst of DTS has a second sync word right behind its own, which is no further frame.
    const count = this.#syncs.count + Number(distance >= FRAME_SAMPLES.least);
    this.#syncs = { count: distance <= FRAME_SAMPLES.most ? count : 1, lastAt: syncAt };
    this.#samplesLeft = LONG_LOOK_SAMPLES;
    return this.#syncs.count >= PROOF_SYNCS;
  }

  #findDop(block: Float32Array): Sighting | null {
    if (this.#format.sampleRate < LOWEST_DOP_RATE) return null;
    const dop = this.#dop;
    for (let i = 0; i < block.length; i += this.#format.channels) {
      const word = upper24(block[i]!);
      const marker = Math.min(word >> 16, (word >> 16) ^ 0xff);
      const alternates =
        (word ^ dop.previous) >> 16 === 0xff && (marker === DOP_MARKER || marker === PAIRED_DOP_MARKER);
      // A tone at half the sample rate can have the same upper bytes, but each of its samples mirrors the last.
      const isMirrored = Math.abs(word + dop.previous - 2 ** 24) <= 1;
      dop.frames = alternates ? dop.frames + Number(!isMirrored) : 0;
      dop.previous = word;
      if (dop.frames < PROOF_DOP_FRAMES) continue;
      return { kind: 'dsd', wrapping: 'dop', isSwapped: false, demuxer: marker === DOP_MARKER ? 'u8' : null };
    }
    return null;
  }
}
