import type { ByteSource } from '../base/byte-source.ts';
import type { PcmFormat, SampleEncoding } from '../base/pcm-format.ts';
import { type Chunk, findIff, type Iff } from '../tags/containers/iff/chunks.ts';
import { parseWaveFormat, plainEncoding } from './wave-format.ts';

/** Where a WAV, RF64, Wave64 or AIFF file keeps uncompressed samples. */
export interface PlainLayout {
  format: PcmFormat;
  start: number;
  /** By the header. A file that was cut short holds fewer. */
  declaredBytes: number;
}

const FOUR_GB = 2 ** 32;
const LONGEST_FORMAT_BYTES = 40;

/** A program that writes to a pipe cannot go back to the header, and leaves a size near 2 or 4 GB there. */
function isPlaceholder(size: number): boolean {
  return size >= 0xffff0000 || (size >= 0x7f000000 && size <= 0x80000024);
}

function dataBytes(file: ByteSource, { chunks }: Iff, audio: Chunk): number {
  const [size, available] = [audio.end - audio.start, file.size - audio.start];
  if (size > available) return size < FOUR_GB && isPlaceholder(size) ? available : size;
  if (size > 0) return size === FOUR_GB - 1 ? available : size + Math.floor((available - size) / FOUR_GB) * FOUR_GB;
  // Either there are no samples and other chunks follow, or the recorder stopped before it could write the size.
  return /^[\w ]{4}$/.test(chunks[chunks.indexOf(audio) + 1]?.id ?? '') ? 0 : available;
}

function formatIn(file: ByteSource, start: number, end: number): PcmFormat | null {
  return parseWaveFormat(file.read(start, Math.min(end - start, LONGEST_FORMAT_BYTES)));
}

function waveLayout(file: ByteSource, iff: Iff, audio: Chunk): PlainLayout | null {
  const chunk = iff.chunks.find(({ id }) => id === 'fmt ');
  const format = chunk && !iff.isBigEndian ? formatIn(file, chunk.start, chunk.end) : null;
  return format && { format, start: audio.start, declaredBytes: dataBytes(file, iff, audio) };
}

/** A chunk of Wave64 starts with a GUID, whose first four bytes are WAV's name for it, and a size that counts this header. */
const WAVE64_HEADER_BYTES = 24;
const WAVE64_FIRST_CHUNK_AT = 40;
const WAVE64_MOST_CHUNKS = 1000;

/** ffmpeg would decode a bitstream in Wave64 without a word, as it does in WAV. */
function wave64Layout(file: ByteSource): PlainLayout | null {
  let format: PcmFormat | null = null;
  for (let offset = WAVE64_FIRST_CHUNK_AT, count = 0; count < WAVE64_MOST_CHUNKS; count++) {
    const header = file.read(offset, WAVE64_HEADER_BYTES);
    if (header.length < WAVE64_HEADER_BYTES) break;
    const [id, size] = [header.toString('latin1', 0, 4), Number(header.readBigUInt64LE(16))];
    const [start, end] = [offset + WAVE64_HEADER_BYTES, offset + size];
    if (end <= start || end > file.size) break;
    if (id === 'data') return format && { format, start, declaredBytes: end - start };
    if (id === 'fmt ') format = formatIn(file, start, end);
    offset = Math.ceil(end / 8) * 8;
  }
  return null;
}

function aiffEncoding(compression: string, bits: number): SampleEncoding | null {
  if (compression === 'NONE' || compression === 'twos') return plainEncoding('signed', Math.ceil(bits / 8), true);
  if (compression === 'sowt') return plainEncoding('signed', Math.ceil(bits / 8), false);
  return /^fl(32|64)$/i.test(compression) ? plainEncoding('float', Number(compression.slice(2)) / 8, true) : null;
}

function aiffLayout(file: ByteSource, iff: Iff, sound: Chunk): PlainLayout | null {
  const [common, speakers] = ['COMM', 'CHAN'].map((id) => iff.chunks.find((chunk) => chunk.id === id));
  if (!common || Math.max(common.start + 22, sound.start + 8) > file.size) return null;
  const body = file.read(common.start, 22);
  const channels = body.readUInt16BE(0);
  const encoding = aiffEncoding(iff.form === 'AIFC' ? body.toString('latin1', 18, 22) : 'NONE', body.readUInt16BE(6));
  // ffmpeg knows Apple's many channel layouts.
  if (!encoding || channels === 0 || (speakers && channels > 2)) return null;
  // An 80-bit float: a biased exponent, then a mantissa with its leading one.
  const sampleRate = Math.round(body.readUInt32BE(10) * 2 ** (body.readUInt16BE(8) - 16383 - 31));
  const skipped = 8 + file.read(sound.start, 4).readUInt32BE(0);
  const declaredBytes = Math.max(0, dataBytes(file, iff, sound) - skipped);
  return { format: { sampleRate, channels, channelMask: 0, encoding }, start: sound.start + skipped, declaredBytes };
}

/** Null for any other file, and for anything doubtful, which is left to ffmpeg. */
export function findPlainLayout(file: ByteSource): PlainLayout | null {
  if (/^riff.{20}wave/s.test(file.read(0, 28).toString('latin1'))) return wave64Layout(file);
  const iff = findIff(file);
  if (!iff?.audio) return null;
  return (iff.form === 'WAVE' ? waveLayout : aiffLayout)(file, iff, iff.audio);
}

/** ffmpeg's demuxer for bare samples of this encoding, such as `s24le`. */
export function plainDemuxer({ kind, bytes, bigEndian }: SampleEncoding): string {
  return `${kind[0]}${8 * bytes}${bytes === 1 ? '' : bigEndian ? 'be' : 'le'}`;
}
