import type { ByteSource } from '../../../base/byte-source.ts';
import type { Span } from '../../bytes.ts';
import { checkItemCount } from '../../refusals.ts';
import { frameBodyBytes, frameHeaderBytes, frameId } from './frames.ts';
import { HEADER_BYTES } from './tag.ts';

/**
 * The bodies of a tag's picture frames, found from headers alone. There are none in a tag with any flag, which may be
 * unsynchronised or have a checksum, nor in one whose sizes do not add up.
 */
export function id3Pictures(file: ByteSource, { start, end }: Span): Span[] {
  const header = file.read(start, HEADER_BYTES);
  if (header[5] !== 0) return [];
  const dialect = { version: header[3]!, unsynchronised: false, plainSizes: false };
  const headerBytes = frameHeaderBytes(dialect);
  const pictures: Span[] = [];
  for (let offset = start + HEADER_BYTES, count = 0; offset + headerBytes <= end; checkItemCount(++count)) {
    const frame = file.read(offset, headerBytes);
    if (frame.every((byte) => byte === 0)) break;
    const body = { start: offset + headerBytes, end: offset + headerBytes + frameBodyBytes(frame, dialect) };
    const id = frameId(frame, dialect);
    if (body.end > end || !/^[A-Z\d]+$/.test(id)) return [];
    if (id === 'PIC' || (id === 'APIC' && frame[9] === 0)) pictures.push(body);
    offset = body.end;
  }
  return pictures;
}
