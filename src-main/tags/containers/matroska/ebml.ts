import { crc32 } from 'node:zlib';
import { NO_BYTES, numberBE, totalLength, uintBE, uintLE } from '../../bytes.ts';
import { checkItemCount, damage } from '../../refusals.ts';

/** Element IDs from RFC 8794 and RFC 9559. */
export const ID = {
  void: 0xec,
  crc32: 0xbf,
  segment: 0x18538067,
  seekHead: 0x114d9b74,
  seek: 0x4dbb,
  seekId: 0x53ab,
  seekPosition: 0x53ac,
  info: 0x1549a966,
  timestampScale: 0x2ad7b1,
  tracks: 0x1654ae6b,
  trackEntry: 0xae,
  trackNumber: 0xd7,
  trackUid: 0x73c5,
  trackType: 0x83,
  flagDefault: 0x88,
  codecId: 0x86,
  codecPrivate: 0x63a2,
  codecDelay: 0x56aa,
  contentEncodings: 0x6d80,
  contentEncoding: 0x6240,
  contentCompression: 0x5034,
  contentCompAlgo: 0x4254,
  contentCompSettings: 0x4255,
  audio: 0xe1,
  samplingFrequency: 0xb5,
  channels: 0x9f,
  bitDepth: 0x6264,
  cluster: 0x1f43b675,
  cues: 0x1c53bb6b,
  tags: 0x1254c367,
  tag: 0x7373,
  targets: 0x63c0,
  targetTypeValue: 0x68ca,
  tagTrackUid: 0x63c5,
  tagEditionUid: 0x63c9,
  tagChapterUid: 0x63c4,
  tagAttachmentUid: 0x63c6,
  simpleTag: 0x67c8,
  tagName: 0x45a3,
  tagString: 0x4487,
};

/** The ID of the EBML header. */
export const MATROSKA_MAGIC = new RegExp(`^${uintBE(0x1a45dfa3, 4).toString('latin1')}`);

export const MAX_HEADER_BYTES = 12;
const MAX_SIZE_WIDTH = 8;

export interface Header {
  id: number;
  idBytes: number;
  headerBytes: number;
  /** Null for an element that runs until something ends it, as in a live stream. */
  size: number | null;
}

export interface Element {
  id: number;
  bytes: Buffer;
  body: Buffer;
}

/** RFC 8794 §4: the leading zeros of the first byte give a number's width. */
export function headerOf(bytes: Buffer): Header | null {
  const widthAt = (offset: number): number => Math.clz32(bytes[offset] ?? 0) - 23;
  const idBytes = widthAt(0);
  const headerBytes = idBytes + widthAt(idBytes);
  if (idBytes > 4 || headerBytes > Math.min(bytes.length, idBytes + MAX_SIZE_WIDTH)) return null;
  const mask = 0xff >> (headerBytes - idBytes);
  const rest = bytes.subarray(idBytes + 1, headerBytes);
  const isUnknown = (bytes[idBytes]! & mask) === mask && rest.every((byte) => byte === 0xff);
  const size = isUnknown ? null : (bytes[idBytes]! & mask) * 256 ** rest.length + numberBE(rest);
  return { id: bytes.readUIntBE(0, idBytes), idBytes, headerBytes, size };
}

export function parseElements(bytes: Buffer): Element[] {
  const elements: Element[] = [];
  for (let rest = bytes; rest.length > 0;) {
    const header = headerOf(rest);
    const length = header ? header.headerBytes + (header.size ?? Infinity) : Infinity;
    if (!header || length > rest.length) throw damage('a Matroska element has a wrong size');
    checkItemCount(
      elements.push({
        id: header.id,
        bytes: rest.subarray(0, length),
        body: rest.subarray(header.headerBytes, length),
      }),
    );
    rest = rest.subarray(length);
  }
  return elements;
}

export function childrenOf(parent: Element | undefined, id: number): Element[] {
  return parseElements(parent?.body ?? NO_BYTES).filter((child) => child.id === id);
}

export function numberIn(parent: Element | undefined, id: number, byDefault: number): number {
  const [child] = childrenOf(parent, id);
  return child ? numberBE(child.body) : byDefault;
}

/** A string may be padded with zeros. */
export function textIn(parent: Element, id: number): string {
  return childrenOf(parent, id)[0]?.body.toString('utf8').split('\0', 1)[0] ?? '';
}

/** As few bytes as hold the number, but at least `width`. */
export function unsigned(value: number, width = 1): Buffer {
  return value < 256 ** width ? uintBE(value, width) : unsigned(value, width + 1);
}

export function sizeBytes(size: number, width = 1): Buffer {
  // All ones would mean unknown.
  if (size >= 2 ** (7 * width) - 1) return sizeBytes(size, width + 1);
  const bytes = uintBE(size, width);
  bytes[0]! |= 0x100 >> width;
  return bytes;
}

export function buildElement(id: number, parts: Buffer[], sizeWidth = 1): Buffer {
  return Buffer.concat([unsigned(id), sizeBytes(totalLength(parts), sizeWidth), ...parts]);
}

/** The children that matter: neither free space nor the checksum. */
export function contentOf(parent: Element): Element[] {
  return parseElements(parent.body).filter(({ id }) => id !== ID.void && id !== ID.crc32);
}

/** The element with other content and, if it had one, a new CRC-32 (RFC 8794 §11.3.1). Empty if there is no content. */
export function rebuildElement(old: Element, content: Buffer[]): Buffer {
  const body = Buffer.concat(content);
  if (body.length === 0) return NO_BYTES;
  const checksum = childrenOf(old, ID.crc32).length > 0 ? [buildElement(ID.crc32, [uintLE(crc32(body), 4)])] : [];
  return buildElement(old.id, [...checksum, body]);
}

/** The header of a Void element of this whole length, which is at least 2. */
export function voidHeader(length: number): Buffer {
  const width = length - 2 < 127 ? 1 : MAX_SIZE_WIDTH;
  return Buffer.concat([unsigned(ID.void), sizeBytes(length - 1 - width, width)]);
}

/** The element, and the header of a Void element for what it leaves of `room`. Null if it does not fit. */
export function fitInto(element: Buffer, room: number): Buffer | null {
  const left = room - element.length;
  if (left === 0) return element;
  if (left >= 2) return Buffer.concat([element, voidHeader(left)]);
  const header = headerOf(element);
  if (left < 0 || !header) return null;
  // No element is one byte long, so the size takes up that byte.
  return buildElement(header.id, [element.subarray(header.headerBytes)], header.headerBytes - header.idBytes + 1);
}
