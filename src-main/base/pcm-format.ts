/** How one sample is stored. */
export interface SampleEncoding {
  kind: 'signed' | 'unsigned' | 'float';
  /** One to four; a float has four. */
  bytes: number;
  bigEndian: boolean;
}

export const FLOAT32: SampleEncoding = { kind: 'float', bytes: 4, bigEndian: false };

/** The shape of a stream of interleaved samples. */
export interface PcmFormat {
  sampleRate: number;
  channels: number;
  /** Speaker positions as in WAVE_FORMAT_EXTENSIBLE: the channels come in the order of the set bits. 0 if unknown. */
  channelMask: number;
  encoding: SampleEncoding;
}

export function frameBytes(format: PcmFormat): number {
  return format.channels * format.encoding.bytes;
}
