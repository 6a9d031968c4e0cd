import type { ByteSource } from '../base/byte-source.ts';
import type { PcmFormat, SampleEncoding } from '../base/pcm-format.ts';
import { parseWaveFormat, plainEncoding } from './wave-format.ts';

/** Where a WAV, RF64 or AIFF file keeps uncompressed samples. */
export interface PlainLayout {
  format: PcmFormat;
  start: number;
  /** By the header. A file that was cut short holds fewer. */
  declaredBytes: number;
}

interface Chunk {
  id: string;
  start: number;
  size: number;
}

const MOST_CHUNKS = 1000;
const FOUR_GB = 2 ** 32;

function* chunksFrom(file: ByteSource, offset: number, bigEndian: boolean): Generator<Chunk> {
  for (let count = 0; count < MOST_CHUNKS && offset + 8 <= file.size; count++) {
    const header = file.read(offset, 8);
    const size = bigEndian ? header.readUInt32BE(4) : header.readUInt32LE(4);
    yield { id: header.toString('latin1', 0, 4), start: offset + 8, size };
    offset += 8 + size + (size % 2);
  }
}

/** A program that writes to a pipe cannot go back to the header, and leaves a size near 2 or 4 GB there. */
function isPlaceholder(size: number): boolean {
  return size >= 0xffff0000 || (size >= 0x7f000000 && size <= 0x80000024);
}

function dataBytes(file: ByteSource, { start, size }: Chunk): number {
  const available = file.size - start;
  if (size > available) return isPlaceholder(size) ? available : size;
  if (size > 0) return size === FOUR_GB - 1 ? available : size + Math.floor((available - size) / FOUR_GB) * FOUR_GB;
  // Either there are no samples and other chunks follow, or the recorder stopped before it could write the size.
  const [next] = chunksFrom(file, start, false);
  return next && /^[\w ]{4}$/.test(next.id) && next.start + next.size <= file.size ? 0 : available;
}

/** The sync words of DTS, in 14 and in 16 bits, and of IEC 61937, which pass compressed audio off as 16-bit stereo. */
const BITSTREAM_SYNC_WORDS = ['ff1f00e8', 'fe7f0180', '72f81f4e'].map((hex) => Buffer.from(hex, 'hex'));

function hidesBitstream(file: ByteSource, { format, start }: PlainLayout): boolean {
  if (format.channels !== 2 || format.encoding.bytes !== 2) return false;
  const head = file.read(start, 32 * 1024);
  return BITSTREAM_SYNC_WORDS.some(
    (word) => head.indexOf(word) % 2 === 0 && head.indexOf(word) < head.lastIndexOf(word),
  );
}

function waveLayout(file: ByteSource): PlainLayout | null {
  let format: PcmFormat | null = null;
  let longSize = 0;
  for (const chunk of chunksFrom(file, 12, false)) {
    const body = file.read(chunk.start, Math.min(chunk.size, 40));
    if (chunk.id === 'fmt ') format = parseWaveFormat(body);
    if (chunk.id === 'ds64' && body.length >= 16) longSize = Number(body.readBigInt64LE(8));
    if (chunk.id !== 'data') continue;
    const layout = format && {
      format,
      start: chunk.start,
      declaredBytes: longSize > 0 ? longSize : dataBytes(file, chunk),
    };
    return layout && !hidesBitstream(file, layout) ? layout : null;
  }
  return null;
}

function aiffEncoding(compression: string, bits: number): SampleEncoding | null {
  if (compression === 'NONE' || compression === 'twos') return plainEncoding('signed', Math.ceil(bits / 8), true);
  if (compression === 'sowt') return plainEncoding('signed', Math.ceil(bits / 8), false);
  return /^fl(32|64)$/i.test(compression) ? plainEncoding('float', Number(compression.slice(2)) / 8, true) : null;
}

function aiffLayout(file: ByteSource, isCompressible: boolean): PlainLayout | null {
  const chunks = [...chunksFrom(file, 12, true)];
  const [common, sound, speakers] = ['COMM', 'SSND', 'CHAN'].map((id) => chunks.find((chunk) => chunk.id === id));
  if (!common || !sound || Math.max(common.start + 22, sound.start + 8) > file.size) return null;
  const body = file.read(common.start, 22);
  const channels = body.readUInt16BE(0);
  const encoding = aiffEncoding(isCompressible ? body.toString('latin1', 18, 22) : 'NONE', body.readUInt16BE(6));
  // ffmpeg knows Apple's many channel layouts.
  if (!encoding || channels === 0 || (speakers && channels > 2)) return null;
  // An 80-bit float: a biased exponent, then a mantissa with its leading one.
  const sampleRate = Math.round(body.readUInt32BE(10) * 2 ** (body.readUInt16BE(8) - 16383 - 31));
  const skipped = 8 + file.read(sound.start, 4).readUInt32BE(0);
  const declaredBytes = Math.max(0, dataBytes(file, sound) - skipped);
  return { format: { sampleRate, channels, channelMask: 0, encoding }, start: sound.start + skipped, declaredBytes };
}

/** Null for any other file, and for anything doubtful, which is left to ffmpeg. */
export function findPlainLayout(file: ByteSource): PlainLayout | null {
  const magic = file.read(0, 12).toString('latin1');
  if (/^(RIFF|RF64|BW64)....WAVE$/s.test(magic)) return waveLayout(file);
  return /^FORM....AIF[FC]$/s.test(magic) ? aiffLayout(file, magic.endsWith('C')) : null;
}
