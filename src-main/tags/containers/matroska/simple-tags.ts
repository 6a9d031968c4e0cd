import type { GainField } from '../../../../src-shared/gain-tags.ts';
import { NO_BYTES } from '../../bytes.ts';
import { COMMON_KEYS, MATROSKA_KEYS, REPLAYGAIN_KEYS, slotOf, textField } from '../../gain-text.ts';
import { revisionOf } from '../../edit/revision.ts';
import type { ListEdit, TagList } from '../../edit/tag-list.ts';
import {
  buildElement,
  childrenOf,
  contentOf,
  type Element,
  ID,
  numberIn,
  parseElements,
  rebuildElement,
  textIn,
} from './ebml.ts';
import { ALBUM_LEVEL, type Scope } from './targets.ts';

const ALBUM_KEYS = { REPLAYGAIN_GAIN: 'albumGain', REPLAYGAIN_PEAK: 'albumPeak' } as const;

function simpleTagFields(simple: Element, level: number): GainField[] {
  const key = textIn(simple, ID.tagName);
  const slot = slotOf(level >= ALBUM_LEVEL ? ALBUM_KEYS : {}, key) ?? slotOf(COMMON_KEYS, key);
  return slot ? [textField('matroska', slot, key, textIn(simple, ID.tagString))] : [];
}

const targetsOf = (tag: Element): Element | undefined => childrenOf(tag, ID.targets)[0];
/** An entry is a SimpleTag behind the Targets of its Tag, since both give it its meaning. */
const split = (entry: Buffer): { targets: Buffer; simple: Buffer } => {
  const simple = parseElements(entry).at(-1)!.bytes;
  return { targets: entry.subarray(0, entry.length - simple.length), simple };
};

interface Draft {
  tag: Element;
  targets: Buffer;
  content: Element[];
  /** The new bytes of `content`, then of what is added. */
  parts: Buffer[];
}

function draftOf(tag: Element): Draft {
  const content = contentOf(tag);
  return { tag, targets: targetsOf(tag)?.bytes ?? NO_BYTES, content, parts: content.map(({ bytes }) => bytes) };
}

function finish({ tag, content, parts }: Draft): Buffer {
  if (parts.length === content.length && parts.every((bytes, i) => bytes.equals(content[i]!.bytes))) return tag.bytes;
  // A Tag needs a SimpleTag.
  return parts.some((bytes, i) => bytes.length > 0 && content[i]?.id !== ID.targets)
    ? rebuildElement(tag, parts)
    : NO_BYTES;
}

export interface SimpleTags {
  list: TagList;
  /** The new bytes of each Tags element: null if it stays, empty if it goes. New gain goes into the first. */
  rewrite(edit: ListEdit): (Buffer | null)[];
}

/** `all` are the Tags elements of a file, of which there is at least one. */
export function openSimpleTags(all: Element[], scope: Scope): SimpleTags {
  const found = all.flatMap((tags, n) =>
    contentOf(tags).flatMap((tag, t) => {
      if (tag.id !== ID.tag) return [];
      const level = numberIn(targetsOf(tag), ID.targetTypeValue, ALBUM_LEVEL);
      const { targets, content } = draftOf(tag);
      return content.flatMap((simple, s) => {
        const fields =
          simple.id === ID.simpleTag
            ? simpleTagFields(simple, level).map((field) => scope.placed(field, targetsOf(tag)))
            : [];
        return fields.length > 0 ? [{ n, t, s, fields, bytes: Buffer.concat([targets, simple.bytes]) }] : [];
      });
    }),
  );
  const list: TagList = {
    id: 'matroska',
    place: 'matroska',
    role: 'main',
    entries: found,
    // mpv ignores the levels, and takes the last REPLAYGAIN_GAIN for both gains unless it finds the usual keys.
    keys: [MATROSKA_KEYS, ALBUM_KEYS, REPLAYGAIN_KEYS].flatMap((keys) => Object.entries(keys)),
    spell({ slot, key, text }, old) {
      const simple = buildElement(ID.simpleTag, [
        buildElement(ID.tagName, [Buffer.from(key)]),
        buildElement(ID.tagString, [Buffer.from(text)]),
      ]);
      const kept = old && split(old.bytes).targets;
      return [Buffer.concat([kept && scope.suits(parseElements(kept)[0]) ? kept : scope.targetsFor(slot), simple])];
    },
  };

  function rewrite(edit: ListEdit): (Buffer | null)[] {
    const revision = revisionOf(list, edit);
    if (!revision) return [];
    const drafts = all.map((tags) => contentOf(tags).map(draftOf));
    const homeless = revision.replaced.flatMap((entry, i) => {
      const { n, t, s } = found[i]!;
      const draft = drafts[n]![t]!;
      const stays = entry.length > 0 && split(entry).targets.equals(draft.targets);
      draft.parts[s] = stays ? split(entry).simple : NO_BYTES;
      return stays || entry.length === 0 ? [] : [entry];
    });
    for (const { targets, simple } of [...homeless, ...revision.added].map(split)) {
      let draft = drafts[0]!.find((each) => each.tag.id === ID.tag && each.targets.equals(targets));
      if (!draft) drafts[0]!.push((draft = draftOf(parseElements(buildElement(ID.tag, [targets]))[0]!)));
      draft.parts.push(simple);
    }
    return all.map((tags, n) => {
      const content = drafts[n]!.map(finish);
      const isSame = Buffer.concat(content).equals(Buffer.concat(contentOf(tags).map(({ bytes }) => bytes)));
      return isSame ? null : rebuildElement(tags, content);
    });
  }
  return { list, rewrite };
}
