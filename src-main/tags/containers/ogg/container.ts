import type { ByteSource } from '../../../base/byte-source.ts';
import { hasText, leadingZeros } from '../../bytes.ts';
import { BLOCK_HEADER_BYTES, blockHeader, VORBIS_COMMENT } from '../flac/blocks.ts';
import type { Container, Holder } from '../../edit/holder.ts';
import { outerFollowers } from '../outer-holders.ts';
import { outerTags } from '../outer-tags.ts';
import { inSlot } from '../../gain-text.ts';
import type { Role } from '../../edit/tag-list.ts';
import { type CommentedStream, commentedStreams, mainStream } from './streams.ts';
import { damage, unlessDamaged } from '../../refusals.ts';
import { PADDING_BYTES, revisedEntries } from '../../edit/revision.ts';
import { parseVorbisComment } from '../../kinds/vorbis-comment.ts';
import { headerPageBytes } from './pages.ts';
import { oggAudio } from './audio.ts';
import { type CommentPages, findCommentPages, replaceCommentPacket, roomInPages } from './comment-pages.ts';

const MAGIC = { vorbis: '\x03vorbis', opus: 'OpusTags', speex: '', theora: '\x81theora' };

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

function partName({ link, position, isPlayed }: CommentedStream): string | undefined {
  return [link > 1 && `link ${link}`, !isPlayed && `stream ${position}`].filter(Boolean).join(', ') || undefined;
}

/** `index` is 0 for the file's own comments, and counts on through those of the other streams. */
function commentHolder(file: ByteSource, stream: CommentedStream, end: number, index: number): Holder {
  const { codec, isPlayed } = stream;
  const old = findCommentPages(file, stream, end);
  const role: Role = index === 0 ? 'main' : isPlayed ? 'follower' : 'spare';
  const comment = parseVorbisComment(old.packet.subarray(prefixLength(old)), `vorbis.${index}`, role, codec);
  const list = { ...comment.list, part: partName(stream) };
  if (!isPlayed && codec !== 'theora') {
    for (const entry of list.entries) entry.fields = entry.fields.map((field) => inSlot('otherStream', field));
  }
  return {
    lists: [list],
    plan(edit) {
      const entries = revisedEntries(list, edit);
      return entries
        ? replaceCommentPacket(file, end, old, packetFor(old, comment.build(entries), comment.trailer))
        : [];
    },
  };
}

/** Vorbis, Opus, Speex and FLAC. The first audio stream gets the tags, and later links follow it if they have gain. */
export const OGG: Container = {
  audio: (file) => oggAudio(file, outerTags(file)),
  strictAudio: (file) => oggAudio(file, outerTags(file), true),
  innerTagBytes: (file) => headerPageBytes(file, outerTags(file)),
  holders(file) {
    const outer = outerTags(file);
    const streams = [...commentedStreams(file, outer)];
    const main = mainStream(streams);
    // A recording may end within the headers of a later link. No player can read gain from broken comments.
    const others = streams
      .filter((stream) => stream !== main)
      .flatMap((stream, i) =>
        unlessDamaged(
          () => [commentHolder(file, stream, outer.end, i + 1)],
          () => [],
        ),
      );
    // A tag around Opus cannot follow the comments, whose keys depend on a setting, so it loses its gain.
    const around = outerFollowers(file, outer, main.codec === 'opus' ? 'spare' : 'follower');
    return [commentHolder(file, main, outer.end, 0), ...around, ...others];
  },
};
