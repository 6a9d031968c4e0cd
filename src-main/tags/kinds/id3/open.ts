import { NO_BYTES } from '../../bytes.ts';
import { damage } from '../../refusals.ts';
import { revisedEntries, revisionOf } from '../../edit/revision.ts';
import type { ListEdit, Role, TagList } from '../../edit/tag-list.ts';
import { frameList } from './frame-list.ts';
import { buildTag, emptyTag, HEADER_BYTES, parseTag, tagLength } from './tag.ts';
import { framesFromV1 } from './v1.ts';

export interface OpenTag {
  list: TagList;
  /** The new bytes: null if nothing changes, and empty if the tag is to go. */
  rewrite(edit: ListEdit): Buffer | null;
}

export interface TagContext {
  /** Around the container, or inside it. */
  where: 'outer' | 'inner';
  /** The tag's position among the ID3v2 tags there. */
  index: number;
  /** That of the first. */
  role: Role;
  /** Only a file's sole tag goes when it is empty, so that the others keep their positions for undo. */
  isSole: boolean;
  /** An ID3v1 tag, which ffmpeg stops showing once an ID3v2 tag has any frame. */
  v1?: Buffer;
}

/** Where the frames end in junk, only the start of the tag is sure to lie between two frames. */
function withGainFirst(list: TagList, edit: ListEdit): Buffer[] | null {
  const revision = revisionOf(list, edit);
  if (!revision) return null;
  const isGain = (index: number): boolean => list.entries[index]!.fields.length > 0;
  const { replaced, added } = revision;
  return [...replaced.filter((_, i) => isGain(i)), ...added, ...replaced.filter((_, i) => !isGain(i))];
}

/** `bytes` start with the tag, and what follows it is kept. They are empty where there is no tag yet. */
export function openId3(bytes: Buffer, { where, index, role, isSole, v1 }: TagContext): OpenTag {
  const length = tagLength(bytes.subarray(0, HEADER_BYTES));
  if (bytes.length > 0 && (length === 0 || length > bytes.length)) throw damage('its ID3v2 tag is broken or cut short');
  const tag = length > 0 ? parseTag(bytes) : emptyTag();
  const list = frameList(tag, `${where}-id3v2.${index}`, index === 0 ? role : 'spare');
  return {
    list,
    rewrite(edit) {
      const frames = tag.junk.length > 0 ? withGainFirst(list, edit) : revisedEntries(list, edit);
      if (!frames) return null;
      const isBare = tag.junk.length === 0 && length === bytes.length;
      if (frames.length === 0 && isSole && isBare && role === 'main') return NO_BYTES;
      const copied = v1 && isSole && isBare && tag.frames.length === 0 ? framesFromV1(v1, tag) : [];
      return Buffer.concat([buildTag(tag, [...copied, ...frames]), bytes.subarray(length)]);
    },
  };
}
