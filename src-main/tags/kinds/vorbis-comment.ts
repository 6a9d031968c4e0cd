import type { GainField } from '../../../src-shared/gain-tags.ts';
import { uintLE } from '../bytes.ts';
import { COMMON_KEYS, EARLY_VORBISGAIN_KEYS, OGG_BAKE_KEY, R128_KEYS, slotOf, textField } from '../gain-text.ts';
import { checkItemCount, damage } from '../refusals.ts';
import type { Entry, Role, TagList } from '../edit/tag-list.ts';

const BAKEABLE_KEYS = { ...COMMON_KEYS, [OGG_BAKE_KEY]: 'bake' } as const;
const MAX_KEY_BYTES = 64;

export interface VorbisComment {
  list: TagList;
  /** What follows the last comment: a framing bit, padding or binary data. */
  trailer: Buffer;
  /** The vendor string and these comments, without the trailer. */
  build(comments: Buffer[]): Buffer;
}

/** The key of a comment that is stored behind its length; empty if it has none of a sensible length. */
export function keyOf(comment: Buffer): string {
  return comment.toString('latin1', 4, 4 + comment.subarray(4, 4 + MAX_KEY_BYTES).indexOf('='));
}

function commentFields(comment: Buffer, codec: string): GainField[] {
  const key = keyOf(comment);
  const slot = slotOf(codec === 'opus' || codec === 'vorbis' ? BAKEABLE_KEYS : COMMON_KEYS, key);
  const place = codec === 'opus' && slotOf(R128_KEYS, key) ? 'r128' : 'vorbis';
  return slot ? [textField(place, slot, key, comment.toString('utf8', 5 + key.length))] : [];
}

/** Vorbis I §5.2.1: a vendor string and a counted list of `KEY=value` strings, each behind its length. */
export function parseVorbisComment(bytes: Buffer, id: string, role: Role, codec = 'flac'): VorbisComment {
  const endOfString = (start: number): number => {
    const end = start + 4 <= bytes.length ? start + 4 + bytes.readUInt32LE(start) : Infinity;
    if (end > bytes.length) throw damage('its Vorbis comments are cut short');
    return end;
  };
  const vendor = bytes.subarray(0, endOfString(0));
  const entries: Entry[] = [];
  let position = vendor.length + 4;
  for (let left = bytes.readUInt32LE(vendor.length); left > 0; left--) {
    const comment = bytes.subarray(position, endOfString(position));
    checkItemCount(entries.push({ bytes: comment, fields: commentFields(comment, codec) }));
    position += comment.length;
  }
  return {
    list: {
      id,
      role,
      place: 'vorbis',
      entries,
      isOpus: codec === 'opus',
      aliases: EARLY_VORBISGAIN_KEYS,
      spell({ key, text }) {
        const comment = Buffer.from(`${key}=${text}`);
        return [Buffer.concat([uintLE(comment.length, 4), comment])];
      },
    },
    trailer: bytes.subarray(position),
    build: (comments) => Buffer.concat([vendor, uintLE(comments.length, 4), ...comments]),
  };
}
