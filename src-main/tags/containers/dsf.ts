import type { ByteSource } from '../../base/byte-source.ts';
import { type Span, spannedBytes, textAt, uintLE } from '../bytes.ts';
import { difference } from '../edit/difference.ts';
import type { Container, Holder } from '../edit/holder.ts';
import { openId3 } from '../kinds/id3/open.ts';
import { HEADER_BYTES, tagLength } from '../kinds/id3/tag.ts';
import { trailingFollowers } from './outer-holders.ts';
import { endBeforeTags } from './outer-tags.ts';
import { damage, readMetadata } from '../refusals.ts';

/** The `DSD ` chunk ends with the file's size and the position of the tag. */
const SIZES_AT = 12;
const FORMAT_AT = 28;

function uint64(file: ByteSource, offset: number): number {
  if (offset + 8 > file.size) throw damage('its DSF header is cut short');
  return Number(file.read(offset, 8).readBigUInt64LE(0));
}

function layoutOf(file: ByteSource): { audioEnd: number; tagStart: number } {
  const dataAt = FORMAT_AT + uint64(file, FORMAT_AT + 4);
  const audioEnd = dataAt + uint64(file, dataAt + 4);
  const pointer = uint64(file, SIZES_AT + 8);
  const tagStart = pointer === 0 ? file.size : Math.min(pointer, file.size);
  if (textAt(file, dataAt, 4) !== 'data' || audioEnd < dataAt + 12 || audioEnd > tagStart) {
    throw damage('the size of its audio chunk is wrong, so a tag could land in the audio');
  }
  return { audioEnd, tagStart };
}

/** The span of the DSF tag, or the empty spot for one. Tags that other programs have appended come behind it. */
export function dsfTagSpan(file: ByteSource): Span {
  const { audioEnd, tagStart } = layoutOf(file);
  const hasTag = tagStart < file.size;
  const end = endBeforeTags(file, hasTag ? tagStart + tagLength(file.read(tagStart, HEADER_BYTES)) : audioEnd);
  return { start: hasTag ? tagStart : end, end };
}

function tagHolder(file: ByteSource, { start: tagStart, end }: Span): Holder {
  const stored = readMetadata(file, tagStart, end, 'ID3v2 tag');
  const tag = openId3(stored, { where: 'inner', index: 0, role: 'main', isSole: true });
  return {
    lists: [tag.list],
    plan(edit) {
      const bytes = tag.rewrite(edit);
      if (!bytes) return [];
      const sizes = Buffer.concat([uintLE(tagStart + bytes.length, 8), uintLE(bytes.length > 0 ? tagStart : 0, 8)]);
      return [
        ...difference(SIZES_AT, file.read(SIZES_AT, sizes.length), sizes),
        ...difference(tagStart, stored, bytes),
      ];
    },
  };
}

export const DSF: Container = {
  audio: (file) => [{ start: FORMAT_AT, end: layoutOf(file).audioEnd }],
  innerTagBytes: (file) => spannedBytes([dsfTagSpan(file)]),
  holders(file) {
    const span = dsfTagSpan(file);
    return [tagHolder(file, span), ...trailingFollowers(file, span.end)];
  },
};
