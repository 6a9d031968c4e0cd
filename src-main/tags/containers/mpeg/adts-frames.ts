import { type ByteSource, chunksOf } from '../../../base/byte-source.ts';
import { brokenAac } from '../../codecs/aac/bit-reader.ts';
import { type AacFrame, ADTS_HEADER_BYTES } from '../../codecs/aac/frame.ts';
import { bandsOfHeader } from '../../codecs/aac/profile.ts';
import type { Bands } from '../../codecs/aac/tables.ts';
import { HEADER_BYTES, tagLength } from '../../kinds/id3/tag.ts';
import { outerTags } from '../outer-tags.ts';
import { frameAt } from './frames.ts';

/** The offset of the next sync word of ADTS, or `end`. */
function nextSync(file: ByteSource, start: number, end: number): number {
  let [offset, previous] = [start - 1, 0];
  for (const chunk of chunksOf(file, start, end)) {
    for (const byte of chunk) {
      if (previous === 0xff && (byte & 0xf6) === 0xf0) return offset;
      previous = byte;
      offset++;
    }
  }
  return end;
}

/**
 * Every frame that a decoder could find. ID3v2 tags may lie between them, as in recorded streams. Other bytes may lie
 * only before the first and behind the last, since anywhere else they are what is left of a frame.
 */
export function* adtsFrames(file: ByteSource): Generator<AacFrame> {
  const { start, end } = outerTags(file);
  let known: { fields: number; bands: Bands } | undefined;
  for (let offset = nextSync(file, start, end); offset < end;) {
    const frame = frameAt(file, offset, end);
    if (frame?.layer !== 0) {
      const tagBytes = tagLength(file.read(offset, HEADER_BYTES));
      if (tagBytes === 0 && nextSync(file, offset, end) === end) return;
      if (tagBytes === 0 || offset + tagBytes > end) throw brokenAac('some of its bytes belong to no frame');
      offset += tagBytes;
      continue;
    }
    if (offset + frame.length > end) throw brokenAac('its last frame is cut short');
    // ISO 14496-3 §1.A.2.2: the third byte starts with the profile and the sample rate.
    const header = file.read(offset, ADTS_HEADER_BYTES);
    const fields = header[2]! >> 2;
    if (known?.fields !== fields) known = { fields, bands: bandsOfHeader(fields >> 4, fields & 15) };
    const adts = { blocks: (header[6]! & 3) + 1, hasChecksums: !(header[1]! & 1) };
    yield { offset, length: frame.length, bands: known.bands, adts };
    offset += frame.length;
  }
}
