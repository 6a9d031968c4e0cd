import { type BitstreamKind, BITSTREAM_NAMES } from '../../../src-shared/bitstream.ts';
import { Problem } from '../../../src-shared/problem.ts';

/** How a bitstream is laid into the samples of its carrier. */
export interface Carriage {
  kind: BitstreamKind;
  /** `words`: every sample is 16 bits of it. `bursts`: IEC 61937. `dop`: 16 bits of DSD below a marker. */
  wrapping: 'words' | 'bursts' | 'dop';
  /** The bytes of each 16-bit word are in the other order. */
  isSwapped: boolean;
  /** ffmpeg's name for the unwrapped stream. Null if it cannot be decoded. */
  demuxer: string | null;
  /** The silence before it. */
  startSeconds: number;
}

export type Payload = Pick<Carriage, 'kind' | 'demuxer'>;

const DTS: Payload = { kind: 'dts', demuxer: 'dts' };
const MPEG: Payload = { kind: 'iec61937', demuxer: 'mp3' };
const AAC: Payload = { kind: 'iec61937', demuxer: 'aac' };
export const UNKNOWN_PAYLOAD: Payload = { kind: 'iec61937', demuxer: null };

/** The data types of IEC 61937-2 whose bursts hold ordinary frames. */
const BURST_PAYLOADS: Record<number, Payload> = {
  1: { kind: 'ac3', demuxer: 'ac3' },
  4: MPEG,
  5: MPEG,
  6: MPEG,
  7: AAC,
  8: MPEG,
  9: MPEG,
  10: MPEG,
  11: DTS,
  12: DTS,
  13: DTS,
  17: { kind: 'dts', demuxer: null },
  19: AAC,
  21: { kind: 'ac3', demuxer: 'eac3' },
};
const NULL_AND_PAUSE_TYPES = [0, 3];
const EAC3_TYPE = 21;
const TYPE_BITS = 0x1f;

/** By the third word of a burst. Null for a burst that only fills a gap. */
export function burstPayload(info: number): Payload | null {
  const type = info & TYPE_BITS;
  return NULL_AND_PAUSE_TYPES.includes(type) ? null : (BURST_PAYLOADS[type] ?? UNKNOWN_PAYLOAD);
}

/** The fourth word of a burst counts bytes for E-AC-3, and bits for the older types. */
export function burstBytes(info: number, length: number): number {
  return (info & TYPE_BITS) === EAC3_TYPE ? length : Math.ceil(length / 8);
}

/** The file holds a bitstream, and there is no audio to be had from it. */
export class UndecodedBitstream extends Problem {
  readonly bitstreamKind: BitstreamKind;

  constructor(kind: BitstreamKind) {
    super(
      'refused',
      `${BITSTREAM_NAMES[kind]} is disguised as PCM in this file, and could not be decoded. As PCM it is only noise, so play the file bit for bit through a receiver.`,
    );
    this.bitstreamKind = kind;
  }
}
