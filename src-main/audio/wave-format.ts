import type { PcmFormat, SampleEncoding } from '../base/pcm-format.ts';

const TAG = { integer: 1, float: 3, extensible: 0xfffe };
/** What follows the format tag in the sub-format GUID of an extensible header. */
const GUID_TAIL = Buffer.from('000000001000800000aa00389b71', 'hex');

/** Null unless the samples are ones that the kernels, or a conversion from 64-bit floats, can take. */
export function plainEncoding(kind: SampleEncoding['kind'], bytes: number, bigEndian: boolean): SampleEncoding | null {
  const widths = kind === 'float' ? [4, 8] : [1, 2, 3, 4];
  return widths.includes(bytes) ? { kind, bytes, bigEndian } : null;
}

/** Reads the body of a `fmt ` chunk. Null unless it describes plain PCM without contradicting itself. */
export function parseWaveFormat(body: Buffer): PcmFormat | null {
  if (body.length < 16) return null;
  const isExtensible = body.readUInt16LE(0) === TAG.extensible && body.subarray(26, 40).equals(GUID_TAIL);
  const tag = body.readUInt16LE(isExtensible ? 24 : 0);
  const channels = body.readUInt16LE(2);
  const bytes = Math.ceil(body.readUInt16LE(14) / 8);
  if ((tag !== TAG.integer && tag !== TAG.float) || channels === 0 || body.readUInt16LE(12) !== channels * bytes)
    return null;
  const encoding = plainEncoding(tag === TAG.float ? 'float' : bytes === 1 ? 'unsigned' : 'signed', bytes, false);
  return (
    encoding && {
      sampleRate: body.readUInt32LE(4),
      channels,
      channelMask: isExtensible ? body.readUInt32LE(20) : 0,
      encoding,
    }
  );
}
