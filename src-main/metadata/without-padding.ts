import type { Format } from '../../src-shared/formats.ts';
import type { ByteSource } from '../base/byte-source.ts';
import { NO_BYTES } from '../tags/bytes.ts';
import { dsfTagSpan } from '../tags/containers/dsf.ts';
import { findIff } from '../tags/containers/iff/chunks.ts';
import { leadingTags } from '../tags/containers/outer-tags.ts';
import { spliced } from '../tags/edit/splices.ts';
import type { Splice } from '../tags/editor.ts';
import { toSyncsafe } from '../tags/kinds/id3/frames.ts';
import { HEADER_BYTES, parseTag, tagLength } from '../tags/kinds/id3/tag.ts';
import { readMetadata, unlessDamaged } from '../tags/refusals.ts';

const SIZE_AT = 6;
/** Less padding than this costs music-metadata a few milliseconds. */
const LONG_PADDING_BYTES = 64 * 1024;

/** A tag within a container keeps its bytes, since the container's sizes count them. Only its own size shrinks. */
function trimming(file: ByteSource, start: number, isInner: boolean): Splice[] {
  const end = start + tagLength(file.read(start, HEADER_BYTES));
  if (end - start < LONG_PADDING_BYTES || file.read(end - 1024, 1024).some(Boolean)) return [];
  const { paddingBytes } = parseTag(readMetadata(file, start, end, 'ID3v2 tag'));
  const size = { offset: start + SIZE_AT, remove: 4, insert: toSyncsafe(end - start - HEADER_BYTES - paddingBytes) };
  return isInner ? [size] : [size, { offset: end - paddingBytes, remove: paddingBytes, insert: NO_BYTES }];
}

/** music-metadata takes every ten bytes of ID3v2 padding for a frame and keeps a warning of it: 30 MB cost it 1 GB. */
export function withoutPadding(file: ByteSource, format: Format): ByteSource {
  const find = (): Splice[] => {
    const inner =
      format === 'dsf' ? [dsfTagSpan(file)] : (findIff(file)?.chunks.filter(({ id }) => /^id3 $/i.test(id)) ?? []);
    return [
      ...leadingTags(file).leading.flatMap(({ start }) => trimming(file, start, false)),
      ...inner.flatMap(({ start }) => trimming(file, start, true)),
    ];
  };
  const splices = unlessDamaged(find, () => []);
  return splices.length > 0 ? spliced(file, splices) : file;
}
