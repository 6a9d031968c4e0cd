import type { ByteSource } from '../../../base/byte-source.ts';
import { type Span, textAt, uintBE } from '../../bytes.ts';
import { checkItemCount, checkMetadataSize, damage, refusal } from '../../refusals.ts';

// RFC 9639 §8.1.
export const STREAMINFO = 0;
export const PADDING = 1;
export const VORBIS_COMMENT = 4;
export const PICTURE = 6;
const FORBIDDEN = 127;
const LAST = 0x80;
export const BLOCK_HEADER_BYTES = 4;
export const MAX_BLOCK_BYTES = 2 ** 24 - 1;

export interface Block {
  type: number;
  body: Buffer;
}

/** The span is that of the body. */
export interface BlockSpan extends Span {
  type: number;
}

/** There is at least one, and the audio starts where the last ends. */
export function blockSpans(file: ByteSource, stream: Span): BlockSpan[] {
  if (textAt(file, stream.start, 4) !== 'fLaC') throw damage('it does not start as FLAC does');
  const spans: BlockSpan[] = [];
  for (let offset = stream.start + 4; ;) {
    const header = file.read(offset, BLOCK_HEADER_BYTES);
    const start = offset + BLOCK_HEADER_BYTES;
    if (start > stream.end) throw damage('its FLAC metadata is cut short');
    const span = { type: header[0]! & ~LAST, start, end: start + header.readUIntBE(1, 3) };
    if (span.end > stream.end) throw damage('its FLAC metadata is cut short');
    if (span.type === FORBIDDEN || (span.type === STREAMINFO) !== (spans.length === 0)) {
      throw damage('a block of its FLAC metadata is broken');
    }
    checkItemCount(spans.push(span));
    checkMetadataSize(span.end - stream.start);
    if (header[0]! & LAST) return spans;
    offset = span.end;
  }
}

export function blockHeader(firstByte: number, bodyBytes: number): Buffer {
  if (bodyBytes > MAX_BLOCK_BYTES) throw refusal("The comments would outgrow FLAC's limit of 16 MB.");
  return Buffer.concat([Buffer.of(firstByte), uintBE(bodyBytes, 3)]);
}

export function buildBlocks(blocks: Block[]): Buffer {
  return Buffer.concat(
    blocks.flatMap(({ type, body }, i) => [
      blockHeader(i === blocks.length - 1 ? type | LAST : type, body.length),
      body,
    ]),
  );
}
