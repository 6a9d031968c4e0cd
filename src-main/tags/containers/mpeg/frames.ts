import type { ByteSource } from '../../../base/byte-source.ts';
import type { Span } from '../../bytes.ts';

export interface Frame {
  offset: number;
  length: number;
  /** 1 to 3, or 0 for ADTS AAC, which has the same sync word. */
  layer: number;
  isMpeg1: boolean;
  channels: number;
  hasCrc: boolean;
  /** The header bits that stay the same throughout a stream. */
  kind: number;
}

const RATES_HZ = [44100, 48000, 32000];
const MPEG1_KBPS = [
  [32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448],
  [32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384],
  [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
];
const LOW_RATE_KBPS = [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
const MPEG2_KBPS = [[32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256], LOW_RATE_KBPS, LOW_RATE_KBPS];

const HEADER_BYTES = 6;
const SEARCH_STEP_BYTES = 16 * 1024;
const MAX_JUNK_BYTES = 1024 * 1024;
const MAX_FREE_FORMAT_BYTES = 6000;
const MIN_FREE_FORMAT_BYTES = 48;
/** Chance gives a valid header every few kilobytes, but not this many in a row. */
const PROOF_FRAMES = 5;

function adtsFrame(header: Buffer, offset: number): Frame | null {
  const length = ((header[3]! & 3) << 11) | (header[4]! << 3) | (header[5]! >> 5);
  if (header[1]! < 0xf0 || ((header[2]! >> 2) & 15) > 12 || length < 7) return null;
  return {
    offset,
    length,
    layer: 0,
    isMpeg1: false,
    channels: 0,
    hasCrc: false,
    kind: (header[1]! << 8) | (header[2]! & 0xfc),
  };
}

/** A free-format frame does not state its length: it ends where the same header comes again. */
function freeFormatLength(file: ByteSource, offset: number, end: number): number {
  const bytes = file.read(offset, Math.min(MAX_FREE_FORMAT_BYTES, end - offset));
  const sync = bytes.subarray(0, 2);
  for (let at = bytes.indexOf(sync, MIN_FREE_FORMAT_BYTES); at >= 0; at = bytes.indexOf(sync, at + 1)) {
    if ((bytes[at + 2]! & 0xfc) === (bytes[2]! & 0xfc)) return at;
  }
  return 0;
}

/** ISO 11172-3 §2.4.1.3. The frame may be cut short by `end`. */
export function frameAt(file: ByteSource, offset: number, end: number, allowFreeFormat = false): Frame | null {
  if (offset + HEADER_BYTES > end) return null;
  const header = file.read(offset, HEADER_BYTES);
  const [first, second, third] = [header[0]!, header[1]!, header[2]!];
  if (first !== 0xff || second < 0xe0) return null;
  const layer = (4 - ((second >> 1) & 3)) & 3;
  if (layer === 0) return adtsFrame(header, offset);

  const version = (second >> 3) & 3;
  const isMpeg1 = version === 3;
  const baseHz = RATES_HZ[(third >> 2) & 3];
  if (version === 1 || !baseHz) return null;
  const rateHz = baseHz / (isMpeg1 ? 1 : version === 2 ? 2 : 4);
  const kbps = (isMpeg1 ? MPEG1_KBPS : MPEG2_KBPS)[layer - 1]![(third >> 4) - 1];
  const slots = layer === 1 ? 12 : layer === 3 && !isMpeg1 ? 72 : 144;
  let length = 0;
  if (kbps) length = (Math.floor((slots * kbps * 1000) / rateHz) + ((third >> 1) & 1)) * (layer === 1 ? 4 : 1);
  else if (third >> 4 === 0 && allowFreeFormat) length = freeFormatLength(file, offset, end);
  if (length === 0) return null;
  const kind = ((second & 0xfe) << 8) | (third & 0x0c);
  return { offset, length, layer, isMpeg1, channels: header[3]! >> 6 === 3 ? 1 : 2, hasCrc: !(second & 1), kind };
}

/** Whether `count` frames of one kind follow each other, or fewer that end exactly with the stream. */
function startsRun(file: ByteSource, first: Frame, end: number, count: number, allowFreeFormat = false): boolean {
  let frame = first;
  for (let seen = 1; seen < count; seen++) {
    if (frame.offset + frame.length === end) return true;
    const next = frameAt(file, frame.offset + frame.length, end, allowFreeFormat);
    if (next?.kind !== first.kind) return false;
    frame = next;
  }
  return true;
}

/** The first frame from `start` up to `limit` that is borne out by those after it. */
export function findFrame(file: ByteSource, start: number, limit: number, end: number, count: number): Frame | null {
  for (let base = start; base < limit; base += SEARCH_STEP_BYTES) {
    const bytes = file.read(base, Math.min(SEARCH_STEP_BYTES, limit - base));
    for (let at = bytes.indexOf(0xff); at >= 0; at = bytes.indexOf(0xff, at + 1)) {
      const frame = (bytes[at + 1] ?? 0xff) >= 0xe0 ? frameAt(file, base + at, end) : null;
      // Layer I is next to extinct, and quiet PCM looks much like it.
      if (frame && frame.layer !== 1 && startsRun(file, frame, end, count)) return frame;
    }
  }
  return null;
}

/** Looks past junk, and past the end of a frame whose start the rip missed. */
export function firstFrame(file: ByteSource, { start, end }: Span): Frame | null {
  const stated = frameAt(file, start, end);
  if (stated && startsRun(file, stated, end, 2)) return stated;
  const free = frameAt(file, start, end, true);
  if (free && free.layer > 1 && startsRun(file, free, end, PROOF_FRAMES, true)) return free;
  const found = findFrame(file, start, Math.min(end, start + MAX_JUNK_BYTES), end, PROOF_FRAMES);
  // One header that happens to reach the end proves nothing.
  return found && found.offset + found.length < end ? found : null;
}

export function sideInfoBytes({ isMpeg1, channels }: Frame): number {
  if (isMpeg1) return channels === 1 ? 17 : 32;
  return channels === 1 ? 9 : 17;
}
