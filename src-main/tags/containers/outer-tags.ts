import type { ByteSource } from '../../base/byte-source.ts';
import { apeTagStart } from '../kinds/ape.ts';
import { leadingZeros, type Span, textAt } from '../bytes.ts';
import { HEADER_BYTES, tagLength } from '../kinds/id3/tag.ts';
import { checkMetadataSize } from '../refusals.ts';

const V1_BYTES = 128;
const ENHANCED_V1_BYTES = 227;
const MAX_LYRICS_V1_BYTES = 5120;
const MAX_GAP_BYTES = 1024 * 1024;
const GAP_STEP_BYTES = 4096;
/** Careless taggers stack a few tags. Any beyond this many count as part of the stream. */
const MAX_TAGS = 64;

export interface OuterTag extends Span {
  kind: 'id3v2' | 'ape' | 'lyrics3' | 'id3v1';
}

/** The tags that any program may put around any stream. The span is that of the stream between them. */
export interface OuterTags extends Span {
  leading: OuterTag[];
  trailing: OuterTag[];
}

function afterZeros(file: ByteSource, start: number): number {
  if (file.read(start, 1)[0] !== 0) return start;
  for (let offset = start; offset < start + MAX_GAP_BYTES; offset += GAP_STEP_BYTES) {
    const zeros = leadingZeros(file.read(offset, GAP_STEP_BYTES));
    if (zeros < GAP_STEP_BYTES) return offset + zeros;
  }
  return start + MAX_GAP_BYTES;
}

function lyricsStart(file: ByteSource, floor: number, end: number): number {
  const ending = textAt(file, end - 15, 15);
  if (/^\d{6}LYRICS200$/.test(ending)) {
    const start = end - 15 - parseInt(ending, 10);
    return textAt(file, start, 11) === 'LYRICSBEGIN' ? start : -1;
  }
  if (!ending.endsWith('LYRICSEND')) return -1;
  const from = Math.max(floor, end - MAX_LYRICS_V1_BYTES);
  const found = file.read(from, end - from).lastIndexOf('LYRICSBEGIN');
  return found < 0 ? -1 : from + found;
}

function appendedId3Start(file: ByteSource, end: number): number {
  const length = end < HEADER_BYTES ? 0 : tagLength(file.read(end - HEADER_BYTES, HEADER_BYTES), '3DI');
  return length > 0 && length <= end && tagLength(file.read(end - length, HEADER_BYTES)) === length ? end - length : -1;
}

function v1Start(file: ByteSource, end: number): number {
  const start = end - V1_BYTES;
  if (textAt(file, start, 3) !== 'TAG') return -1;
  return textAt(file, start - ENHANCED_V1_BYTES, 4) === 'TAG+' ? start - ENHANCED_V1_BYTES : start;
}

/** The tags at the end of the file that start at `floor` or later, in the file's order. */
export function trailingTags(file: ByteSource, floor: number): OuterTag[] {
  const tags: OuterTag[] = [];
  for (let end = file.size; tags.length < MAX_TAGS;) {
    // ID3v1 comes last because its three letters also occur in the others.
    const candidates: OuterTag[] = [
      { kind: 'ape', start: apeTagStart(file, floor, end), end },
      { kind: 'lyrics3', start: lyricsStart(file, floor, end), end },
      { kind: 'id3v2', start: appendedId3Start(file, end), end },
      { kind: 'id3v1', start: v1Start(file, end), end },
    ];
    const tag = candidates.find(({ start }) => start >= floor);
    if (!tag) break;
    tags.unshift(tag);
    end = tag.start;
  }
  return tags;
}

/** Where the file ends if its trailing tags are left out. */
export function endBeforeTags(file: ByteSource, floor: number): number {
  return trailingTags(file, floor)[0]?.start ?? file.size;
}

/** Zeros around the tags count as padding. A tag that is cut short ends beyond `start`, which is the file's end. */
export function leadingTags(file: ByteSource): { leading: OuterTag[]; start: number } {
  const leading: OuterTag[] = [];
  for (let start = afterZeros(file, 0); ;) {
    const length = tagLength(file.read(start, HEADER_BYTES));
    if (length === 0 || leading.length === MAX_TAGS) return { leading, start: Math.min(start, file.size) };
    leading.push({ kind: 'id3v2', start, end: start + length });
    start = afterZeros(file, start + length);
  }
}

export function outerTags(file: ByteSource): OuterTags {
  const { leading, start } = leadingTags(file);
  const trailing = trailingTags(file, start);
  const end = trailing[0]?.start ?? file.size;
  checkMetadataSize(file.size - (end - start));
  return { leading, trailing, start, end };
}

export function v1Bytes(file: ByteSource, { trailing }: OuterTags): Buffer | undefined {
  const tag = trailing.findLast(({ kind }) => kind === 'id3v1');
  return tag && file.read(tag.end - V1_BYTES, V1_BYTES);
}
