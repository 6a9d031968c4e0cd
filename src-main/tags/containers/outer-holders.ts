import type { ByteSource } from '../../base/byte-source.ts';
import { apeHolder } from '../kinds/ape.ts';
import type { Span } from '../bytes.ts';
import { difference } from '../edit/difference.ts';
import type { Holder } from '../edit/holder.ts';
import { openId3, type TagContext } from '../kinds/id3/open.ts';
import { type OuterTags, trailingTags, v1Bytes } from './outer-tags.ts';
import { readMetadata, unlessDamaged } from '../refusals.ts';
import type { Role } from '../edit/tag-list.ts';

function id3Holder(file: ByteSource, span: Span, context: TagContext): Holder {
  const stored = readMetadata(file, span.start, span.end, 'ID3v2 tag');
  const tag = openId3(stored, context);
  return {
    lists: [tag.list],
    plan(edit) {
      const bytes = tag.rewrite(edit);
      return bytes ? difference(span.start, stored, bytes) : [];
    },
  };
}

/** Players look for the main tag at the very start. A broken tag elsewhere is left alone, since no player can read it. */
export function outerId3Holders(file: ByteSource, outer: OuterTags, role: Role): Holder[] {
  const spans: Span[] = [...outer.leading, ...outer.trailing.filter(({ kind }) => kind === 'id3v2')];
  if (role === 'main' && spans[0]?.start !== 0) spans.unshift({ start: 0, end: 0 });
  const v1 = role === 'main' ? v1Bytes(file, outer) : undefined;
  return spans.flatMap((span, index) => {
    const open = (): Holder[] => [
      id3Holder(file, span, { where: 'outer', index, role, isSole: spans.length === 1, v1 }),
    ];
    return role === 'main' && index === 0 ? open() : unlessDamaged(open, () => []);
  });
}

/** Readers search from the end, so the last tag is the one that counts. A new one goes before Lyrics3 and ID3v1. */
export function outerApeHolders(file: ByteSource, outer: OuterTags, role: Role): Holder[] {
  const found = outer.trailing.filter(({ kind }) => kind === 'ape').reverse();
  const spans = found.length > 0 ? found : [{ start: outer.end, end: outer.end }];
  return spans.map((span, index) => apeHolder(file, span, role, index, spans.length === 1));
}

/** The tags that a program has appended to a container that ends at `end`, and whose header must come first. */
export function trailingFollowers(file: ByteSource, end: number): Holder[] {
  const trailing = trailingTags(file, end);
  return outerFollowers(file, { leading: [], trailing, start: 0, end: trailing[0]?.start ?? file.size });
}

/** The tags around a container that has a place of its own for gain. */
export function outerFollowers(file: ByteSource, outer: OuterTags, role: Role = 'follower'): Holder[] {
  return [...outerId3Holders(file, outer, role), ...outerApeHolders(file, outer, role)];
}
