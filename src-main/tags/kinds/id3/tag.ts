import { crc32 } from 'node:zlib';
import { hasText, leadingZeros, NO_BYTES, totalLength, uintBE } from '../../bytes.ts';
import { checkItemCount, damage, refusal } from '../../refusals.ts';
import { PADDING_BYTES } from '../../edit/revision.ts';
import {
  type Dialect,
  frameBodyBytes,
  frameHeaderBytes,
  frameId,
  fromSyncsafe,
  isWhollyUnsynchronised,
  resynchronise,
  toSyncsafe,
  unsynchronise,
} from './frames.ts';

export const HEADER_BYTES = 10;
const MAX_BODY_BYTES = 2 ** 28 - 1;
const UNSYNCHRONISED = 0x80;
const EXTENDED = 0x40;
const FOOTER = 0x10;
/** Wider than the standard allows, since taggers have written such names as `TSA ` and `MP3e`. */
const FRAME_ID = /^[A-Z\d][ -~]{2}[ -~\0]?$/;

/** An ID3v2 tag cut into parts, each in the bytes that the file has. */
export interface Id3Tag extends Dialect {
  header: Buffer;
  extended: Buffer;
  frames: Buffer[];
  paddingBytes: number;
  /** What follows the frames, if it is not all zeros. It may be the rest of a frame with a wrong size, so it is kept. */
  junk: Buffer;
}

function hasFooter(header: Buffer): boolean {
  return header[3] === 4 && (header[5]! & FOOTER) !== 0;
}

/** The length of the whole tag that has this header (or footer, with the magic `3DI`), or 0 if it is none. */
export function tagLength(header: Buffer, magic = 'ID3'): number {
  const size = header.subarray(6, HEADER_BYTES);
  if (!hasText(header, 0, magic) || size.length < 4 || header[3] === 0xff || size.some((byte) => byte > 127)) return 0;
  return HEADER_BYTES + fromSyncsafe(size) + (hasFooter(header) ? HEADER_BYTES : 0);
}

/** Version 2.3 is the one that every player reads. */
export function emptyTag(): Id3Tag {
  return parseTag(Buffer.from('ID3\x03\0\0\0\0\0\0', 'latin1'));
}

function extendedLength(header: Buffer, body: Buffer): number {
  // Some taggers set the flag and write no extended header, so that a frame or padding comes first.
  if (!(header[5]! & EXTENDED) || body[0] !== 0 || leadingZeros(body) >= Math.min(4, body.length)) return 0;
  const length = header[3] === 3 ? body.readUInt32BE(0) + 4 : fromSyncsafe(body.subarray(0, 4));
  if (length < (header[3] === 3 ? 10 : 6) || length > body.length) throw damage('its ID3v2 header is broken');
  return length;
}

export function frameLengths(area: Buffer, dialect: Dialect): { lengths: number[]; isClean: boolean } {
  const lengths: number[] = [];
  for (let rest = area; ;) {
    const length = frameHeaderBytes(dialect) + frameBodyBytes(rest, dialect);
    if (length > rest.length || !FRAME_ID.test(frameId(rest, dialect))) {
      return { lengths, isClean: leadingZeros(rest) === rest.length };
    }
    checkItemCount(lengths.push(length));
    rest = rest.subarray(length);
  }
}

export function parseTag(bytes: Buffer): Id3Tag {
  const header = bytes.subarray(0, HEADER_BYTES);
  const version = header[3]!;
  if (version < 2 || version > 4) throw refusal(`The file has an ID3v2.${version} tag, which is an unknown version.`);
  if (version === 2 && header[5]! & EXTENDED) {
    throw refusal('The file has a compressed ID3v2.2 tag, which cannot be edited.');
  }

  const dialect = { version, unsynchronised: (header[5]! & UNSYNCHRONISED) !== 0, plainSizes: false };
  const body = bytes.subarray(HEADER_BYTES, HEADER_BYTES + fromSyncsafe(header.subarray(6)));
  const isStuffed = isWhollyUnsynchronised(dialect);
  const plain = isStuffed ? resynchronise(body) : body;
  const extendedBytes = extendedLength(header, plain);
  let walk = frameLengths(plain.subarray(extendedBytes), dialect);
  if (version === 4 && !walk.isClean) {
    const other = frameLengths(plain.subarray(extendedBytes), { ...dialect, plainSizes: true });
    dialect.plainSizes = other.isClean || other.lengths.length > walk.lengths.length;
    if (dialect.plainSizes) walk = other;
  }

  let position = 0;
  const take = (plainBytes: number): Buffer => {
    const start = position;
    if (!isStuffed) position += plainBytes;
    else for (let n = 0; n < plainBytes; n++) position += body[position] === 0xff && body[position + 1] === 0 ? 2 : 1;
    return body.subarray(start, position);
  };
  const extended = take(extendedBytes);
  const frames = walk.lengths.map(take);
  const rest = body.subarray(position);
  const junk = leadingZeros(rest) === rest.length ? NO_BYTES : rest;
  return { ...dialect, header, extended, frames, paddingBytes: rest.length - junk.length, junk };
}

function paddingFor(tag: Id3Tag, frames: Buffer[]): number {
  // ID3v2.4 §3.3 allows no padding in a tag with a footer.
  if (tag.junk.length > 0 || hasFooter(tag.header)) return 0;
  const left = tag.paddingBytes + totalLength(tag.frames) - totalLength(frames);
  return left >= 0 ? left : PADDING_BYTES;
}

/** The extended header may record the padding's size and a CRC-32: of the frames in 2.3, and of all the rest in 2.4. */
function extendedFor(tag: Id3Tag, frames: Buffer, rest: Buffer): Buffer {
  if (tag.extended.length === 0) return NO_BYTES;
  const plainOf = (bytes: Buffer): Buffer => (isWhollyUnsynchronised(tag) ? resynchronise(bytes) : bytes);
  const extended = Buffer.from(plainOf(tag.extended));
  if (tag.version === 3) {
    extended.writeUInt32BE(rest.length, 6);
    if (extended[4]! & 0x80) uintBE(crc32(plainOf(frames)), 4).copy(extended, 10);
  } else if (extended[5]! & 0x20) {
    const offset = extended[5]! & 0x40 ? 8 : 7;
    if (offset < extended.length) toSyncsafe(crc32(rest, crc32(frames)), 5).copy(extended, offset);
  }
  return isWhollyUnsynchronised(tag) ? unsynchronise(extended) : extended;
}

/** The tag with other frames. It keeps its size if they fit. */
export function buildTag(tag: Id3Tag, frames: Buffer[]): Buffer {
  const content = Buffer.concat(frames);
  const rest = Buffer.concat([Buffer.alloc(paddingFor(tag, frames)), tag.junk]);
  const body = [extendedFor(tag, content, rest), content, rest];
  if (totalLength(body) > MAX_BODY_BYTES) throw refusal('The ID3v2 tag would outgrow its limit of 256 MB.');
  const header = Buffer.concat([tag.header.subarray(0, 6), toSyncsafe(totalLength(body))]);
  const footer = hasFooter(header) ? [Buffer.from('3DI'), header.subarray(3)] : [];
  return Buffer.concat([header, ...body, ...footer]);
}
