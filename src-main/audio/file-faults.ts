// What a file's bytes say about why it cannot be decoded. ffmpeg's own words for these faults mislead.
import { isUtf8 } from 'node:buffer';
import { type Format, FORMATS } from '../../src-shared/formats.ts';
import { Problem } from '../../src-shared/problem.ts';
import type { ByteSource } from '../base/byte-source.ts';
import { headerOf } from '../tags/containers/matroska/ebml.ts';
import { topAtoms } from '../tags/containers/mp4/atoms.ts';
import { firstFrame, frameAt } from '../tags/containers/mpeg/frames.ts';
import { linksOf } from '../tags/containers/ogg/links.ts';
import { leadingTags } from '../tags/containers/outer-tags.ts';
import { Undecodable } from './decode-failure.ts';

export const CUT_SHORT = 'The file is cut short.';

const HEAD_BYTES = 64;
const SAMPLE_BYTES = 4096;

/** A free-format frame states no bit rate (ISO 11172-3 §2.4.2.3). LAME writes them above 320 kbit/s. */
export function isFreeFormat(file: ByteSource, format: Format): boolean {
  if (FORMATS[format].demuxer !== 'mp3') return false;
  const frame = firstFrame(file, { start: leadingTags(file).start, end: file.size });
  return frame !== null && frameAt(file, frame.offset, file.size) === null;
}

/** The least size that a file must have, by its headers. `head` is the start of the stream, filled up with zeros. */
type PromisedSize = (head: Buffer, start: number, file: ByteSource) => number;

function mp4Size(_head: Buffer, _start: number, file: ByteSource): number {
  const atoms = [...topAtoms(file)];
  const end = atoms.at(-1)?.end ?? 0;
  const next = file.read(end, 8);
  if (/^....(moov|moof)$/s.test(next.toString('latin1'))) return end + next.readUInt32BE(0);
  const hasBoth = ['moov', 'mdat'].every((wanted) => atoms.some(({ type }) => type === wanted));
  return hasBoth || next.length === 8 ? end : Infinity;
}

function matroskaSize(head: Buffer, _start: number, file: ByteSource): number {
  const ebml = headerOf(head);
  const segmentStart = (ebml?.headerBytes ?? 0) + (ebml?.size ?? 0);
  const segment = headerOf(file.read(segmentStart, HEAD_BYTES));
  return segmentStart + (segment ? segment.headerBytes + (segment.size ?? 0) : HEAD_BYTES);
}

function asfSize(head: Buffer, _start: number, file: ByteSource): number {
  const headerEnd = Number(head.readBigUInt64LE(16));
  const dataSize = file.read(headerEnd + 16, 8);
  return dataSize.length < 8 ? Infinity : headerEnd + Number(dataSize.readBigUInt64LE(0));
}

/** The metadata blocks, and then one frame of the largest size that STREAMINFO states (RFC 9639 §8.2). */
function flacSize(head: Buffer, start: number, file: ByteSource): number {
  for (let offset = start + 4; ;) {
    const header = file.read(offset, 4);
    if (header.length < 4) return Infinity;
    offset += 4 + header.readUIntBE(1, 3);
    if (header[0]! & 0x80) return offset + head.readUIntBE(15, 3);
  }
}

function oggSize(_head: Buffer, start: number, file: ByteSource): number {
  const last = linksOf(file, { start, end: file.size }).at(-1);
  return last?.isEnded && !last.isCutShort ? last.end : Infinity;
}

const PROMISED_SIZES: Partial<Record<Format, PromisedSize>> = {
  mp4: mp4Size,
  matroska: matroskaSize,
  asf: asfSize,
  flac: flacSize,
  wav: (head, start) => start + 8 + (head.includes('RIFX') ? head.readUInt32BE(4) : head.readUInt32LE(4)),
  rf64: (head, start) => start + 8 + Number(head.readBigUInt64LE(20)),
  aiff: (head, start) => start + 8 + head.readUInt32BE(4),
  dsf: (head) => Number(head.readBigUInt64LE(12)),
  // The first block.
  wavpack: (head, start) => start + 8 + head.readUInt32LE(4),
  // From version 3.98 on, a descriptor gives the sizes of the five parts up to the end of the frames.
  ape: (head, start) =>
    head.readUInt16LE(4) < 3980 ? 0 : [8, 12, 16, 20, 24].reduce((end, at) => end + head.readUInt32LE(at), start),
  // The header, and then the first frame, whose size is the first entry of the seek table.
  tta: (head, start) => start + 30 + head.readUInt32LE(22),
};

function isCutShort(file: ByteSource, format: Format): boolean {
  const { leading, start } = leadingTags(file);
  if (leading.length > 0 && start === file.size) return true;
  const head = Buffer.concat([file.read(start, HEAD_BYTES)], HEAD_BYTES);
  const promisedSize = head.toString('latin1', 0, 4) === 'OggS' ? oggSize : PROMISED_SIZES[format];
  return promisedSize !== undefined && (file.size - start < HEAD_BYTES || promisedSize(head, start, file) > file.size);
}

function faultOf(file: ByteSource, format: Format): string | null {
  if (isCutShort(file, format)) return 'the file is cut short. Copy or download it again';
  if (format !== 'other') return null;
  const sample = file.read(0, SAMPLE_BYTES);
  if (sample.every((byte) => byte === 0))
    return 'the file starts with nothing but zeros, as an unfinished download does';
  if (/^\s*<(!doctype html|html)/i.test(sample.toString())) return 'the file is a web page, not an audio file';
  const isText =
    sample.every((byte) => byte >= 0x20 || (byte >= 0x09 && byte <= 0x0d)) && isUtf8(sample.subarray(0, 64));
  return isText ? 'the file holds text, and is not an audio file' : null;
}

/** Puts the cause in plain words if ffmpeg turned the file down and its bytes show why. Other errors pass unchanged. */
export function explained(error: unknown, file: ByteSource, format: Format): unknown {
  if (!(error instanceof Problem)) return error;
  // A container that ends within its headers can seem to have no audio stream, and would then be passed over in silence.
  const isCutBeforeAudio = error.kind === 'no-audio' && isCutShort(file, format);
  const fault = error instanceof Undecodable || isCutBeforeAudio ? faultOf(file, format) : null;
  return fault === null ? error : new Problem('failed', `The audio could not be decoded: ${fault}.`);
}
