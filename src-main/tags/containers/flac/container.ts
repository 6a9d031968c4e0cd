import type { ByteSource } from '../../../base/byte-source.ts';
import { latin1, type Span, spannedBytes } from '../../bytes.ts';
import { difference } from '../../edit/difference.ts';
import type { Container, Holder } from '../../edit/holder.ts';
import { outerFollowers } from '../outer-holders.ts';
import { outerTags } from '../outer-tags.ts';
import { unlessDamaged } from '../../refusals.ts';
import { revisedEntries } from '../../edit/revision.ts';
import { keyOf, parseVorbisComment, type VorbisComment } from '../../kinds/vorbis-comment.ts';
import { type Block, BLOCK_HEADER_BYTES, blockSpans, type BlockSpan, buildBlocks, VORBIS_COMMENT } from './blocks.ts';
import { layOut, paddingIndex } from './layout.ts';

const CHANNEL_MASK_KEY = 'WAVEFORMATEXTENSIBLE_CHANNEL_MASK';

/** A block with no bytes at all reads as one with no vendor and no comments. */
function openComment(file: ByteSource, span: Span | undefined, index: number): VorbisComment {
  const body = span && span.end > span.start ? file.read(span.start, span.end - span.start) : Buffer.alloc(8);
  return parseVorbisComment(body, `vorbis.${index}`, index === 0 ? 'main' : 'spare');
}

/** RFC 9639 §8.6.2: this one comment says which speaker each channel is for, and so how it counts towards loudness. */
function channelMask(file: ByteSource, spans: BlockSpan[]): Buffer[] {
  const channels = (((file.read(spans[0]!.start + 12, 1)[0] ?? 0) >> 1) & 7) + 1;
  if (channels <= 2) return [];
  const span = spans.find(({ type }) => type === VORBIS_COMMENT);
  const entries = unlessDamaged(
    () => openComment(file, span, 0).list.entries,
    () => [],
  );
  const mask = entries.find(({ bytes }) => keyOf(bytes).toUpperCase() === CHANNEL_MASK_KEY);
  return mask ? [latin1(mask.bytes.toString('latin1', 4).toUpperCase())] : [];
}

function metadataHolder(file: ByteSource, spans: BlockSpan[]): Holder {
  const found = spans.filter(({ type }) => type === VORBIS_COMMENT);
  const comments = (found.length > 0 ? found : [undefined]).map((span, index) => openComment(file, span, index));
  return {
    lists: comments.map(({ list }) => list),
    plan(edit) {
      const bodies = comments.map(({ list, build, trailer }) => {
        const entries = revisedEntries(list, edit);
        return entries && Buffer.concat([build(entries), trailer]);
      });
      if (bodies.every((body) => !body)) return [];

      const start = spans[0]!.start - BLOCK_HEADER_BYTES;
      const stored = file.read(start, spans.at(-1)!.end - start);
      let next = 0;
      const blocks = spans.map(({ type, ...span }): Block => {
        const revised = type === VORBIS_COMMENT ? bodies[next++] : null;
        return { type, body: revised ?? stored.subarray(span.start - start, span.end - start) };
      });
      if (found.length === 0) blocks.splice(paddingIndex(blocks), 0, { type: VORBIS_COMMENT, body: bodies[0]! });
      return difference(start, stored, buildBlocks(layOut(blocks, stored.length)));
    },
  };
}

export const FLAC: Container = {
  audio(file) {
    const outer = outerTags(file);
    const spans = blockSpans(file, outer);
    return [spans[0]!, ...channelMask(file, spans), { start: spans.at(-1)!.end, end: outer.end }];
  },
  innerTagBytes: (file) => spannedBytes(blockSpans(file, outerTags(file))),
  holders(file) {
    const outer = outerTags(file);
    return [metadataHolder(file, blockSpans(file, outer)), ...outerFollowers(file, outer)];
  },
};
