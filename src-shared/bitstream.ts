/**
 * - `dts`: DTS, as on a DTS CD or in the bursts of IEC 61937.
 * - `ac3`: AC-3 or E-AC-3, in the bursts of IEC 61937.
 * - `iec61937`: any other codec in such bursts.
 * - `dsd`: DSD over PCM (DoP).
 */
export type BitstreamKind = 'dts' | 'ac3' | 'iec61937' | 'dsd';

/** Coded audio that a file passes off as PCM samples. Played as PCM it is noise, and any gain destroys it. */
export interface Bitstream {
  kind: BitstreamKind;
  /** The figures are those of the audio that it carries. Otherwise there is no loudness, and there are no peaks. */
  isDecoded: boolean;
}

export const BITSTREAM_NAMES: Record<BitstreamKind, string> = {
  dts: 'DTS',
  ac3: 'AC-3',
  iec61937: 'An S/PDIF bitstream',
  dsd: 'DSD',
};
