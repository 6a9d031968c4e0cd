import type { ByteSource } from '../../../base/byte-source.ts';
import { hasText, leadingZeros, type Span } from '../../bytes.ts';
import { BLOCK_HEADER_BYTES, blockHeader, VORBIS_COMMENT } from '../flac/blocks.ts';
import type { Container, Holder } from '../../edit/holder.ts';
import { outerFollowers } from '../outer-holders.ts';
import { outerTags } from '../outer-tags.ts';
import { damage } from '../../refusals.ts';
import { PADDING_BYTES, revisedEntries } from '../../edit/revision.ts';
import { parseVorbisComment } from '../../kinds/vorbis-comment.ts';
import { oggAudio } from './audio.ts';
import { type CommentPages, findCommentPages, replaceCommentPacket, roomInPages } from './comment-pages.ts';

const MAGIC = { vorbis: '\x03vorbis', opus: 'OpusTags', speex: '' };

function prefixLength({ codec, packet }: CommentPages): number {
  if (codec === 'oggflac' ? (packet[0]! & 0x7f) !== VORBIS_COMMENT : !hasText(packet, 0, MAGIC[codec])) {
    throw damage('its second Ogg packet does not hold the comments');
  }
  return codec === 'oggflac' ? BLOCK_HEADER_BYTES : MAGIC[codec].length;
}

function packetFor(old: CommentPages, comments: Buffer, trailer: Buffer): Buffer {
  if (old.codec === 'oggflac') {
    return Buffer.concat([blockHeader(old.packet[0]!, comments.length + trailer.length), comments, trailer]);
  }
  const prefix = old.packet.subarray(0, prefixLength(old));
  const framing = trailer.subarray(0, old.codec === 'vorbis' ? 1 : 0);
  const rest = trailer.subarray(framing.length);
  // Anything but zeros is someone's data (RFC 7845 §5.2), and zeros would not stand for a missing framing bit.
  const isPadding = leadingZeros(rest) === rest.length && (old.codec !== 'vorbis' || framing.length > 0);
  if (!isPadding) return Buffer.concat([prefix, comments, trailer]);

  const needed = prefix.length + comments.length + framing.length;
  const room = roomInPages(old);
  // Less padding is better than another page, which would renumber all that follow.
  const grown = needed <= room ? Math.min(room, needed + PADDING_BYTES) : needed + PADDING_BYTES;
  return Buffer.concat([prefix, comments, framing], needed <= old.packet.length ? old.packet.length : grown);
}

function commentHolder(file: ByteSource, stream: Span): Holder {
  const old = findCommentPages(file, stream);
  const comment = parseVorbisComment(old.packet.subarray(prefixLength(old)), 'vorbis.0', 'main', old.codec === 'opus');
  return {
    lists: [comment.list],
    plan(edit) {
      const entries = revisedEntries(comment.list, edit);
      return entries
        ? replaceCommentPacket(file, stream, old, packetFor(old, comment.build(entries), comment.trailer))
        : [];
    },
  };
}

/** Vorbis, Opus, Speex and FLAC. Of a chain, the first link holds the tags. */
export const OGG: Container = {
  audio: (file) => oggAudio(file, outerTags(file)),
  holders(file) {
    const outer = outerTags(file);
    return [commentHolder(file, outer), ...outerFollowers(file, outer)];
  },
};
