import type { GainField, GainPlace, GainSlot, GainTags } from '../../../src-shared/gain-tags.ts';
import type { SpelledField, TagStyle } from '../editor.ts';
import type { KeySlots } from '../gain-text.ts';

/** One frame, comment, item or attribute, as the file holds it. Most have no gain fields. */
export interface Entry {
  bytes: Buffer;
  fields: GainField[];
}

/** `set` and `clear` in one shape: a clear is an update whose values are all null. */
export interface Update {
  kind: 'update';
  tags: GainTags;
  style: TagStyle;
  byUser: { track: boolean; album: boolean };
  /** Only `clear` removes the gain of streams that were not measured. */
  isClear: boolean;
  /** The records of a bake by key, where null removes one, and the place that gets them even if it has none yet. */
  records?: { texts: Record<string, string | null>; home: GainPlace };
}

export type ListEdit = Update | { kind: 'restore'; fields: SpelledField[] };

export interface WantedText {
  place: GainPlace;
  slot: GainSlot;
  key: string;
  text: string;
}

/**
 * - `main`: the format's own place for gain, which always gets it.
 * - `follower`: another kind of tag, which gets gain only if it has some.
 * - `spare`: a second tag of one kind, which loses its gain so that one copy remains.
 */
export type Role = 'main' | 'follower' | 'spare';

/** The entries of one tag, with the names by which undo finds that tag again after another program has rewritten it. */
export interface EntryList {
  /** Unique within a file. */
  id: string;
  /** The variety of the encoding, where one kind of tag has several. */
  form?: string;
  /** Names the part of the file that all of these entries belong to, if they are not the whole file's. */
  part?: string;
  entries: Entry[];
}

/** A tag of keys and values, whatever its encoding. */
export interface TagList extends EntryList {
  place: GainPlace;
  role: Role;
  /** The keys to write, if they are not the usual four. */
  keys?: [string, GainSlot][];
  /** Older keys, which are kept up to date where they exist and never added. */
  aliases?: KeySlots;
  isOpus?: boolean;
  holdsSoundCheck?: boolean;
  /** The ways to encode a text, the best first. The others serve to fill the space of `old` exactly. */
  spell(wanted: WantedText, old?: Entry): Buffer[];
  /** For a binary entry: its new bytes, which are empty to remove it. Undefined for a text entry. */
  align?(entry: Entry, update: Update): Buffer | undefined;
  /** For tags that have entries such as chapters, which hold gain among other things and stay when the gain goes. */
  shells?: {
    /** A name that is unique in the tag. Undefined for an ordinary entry. */
    nameOf(bytes: Buffer): string | undefined;
    /** The entry as it is now, with the gain that it had when it was saved. */
    refill(bytes: Buffer, saved: Buffer): Buffer;
  };
  /** Translates an entry that was saved from a tag of another form. */
  adopt?(bytes: Buffer, form: string): Buffer;
}

export function gainEntries(list: EntryList): Entry[] {
  return list.entries.filter((entry) => entry.fields.length > 0);
}

/** Each field's `raw` is the field's whole entry, behind a label with the entry's list, position and form. */
export function spelledFields(list: EntryList): SpelledField[] {
  return gainEntries(list).flatMap(({ bytes, fields }, position) => {
    const label = Buffer.from(`${list.id} ${position} ${list.form ?? ''}\n`);
    const raw = Buffer.concat([label, bytes]).toString('base64');
    return fields.map((field) => ({ ...(list.part && { part: list.part }), ...field, raw }));
  });
}

/** The id of the list that `spelledFields` took a field from. */
export function listIdOf({ raw }: SpelledField): string {
  return Buffer.from(raw, 'base64').toString('latin1').split(' ', 1)[0]!;
}

/** The entries that `spelledFields` saved from the list with this id, in their order. */
export function savedEntries(id: string, fields: SpelledField[]): { bytes: Buffer; form: string }[] {
  return [...new Set(fields.map((field) => field.raw))]
    .flatMap((raw) => {
      const saved = Buffer.from(raw, 'base64');
      const labelEnd = saved.indexOf('\n');
      const [listId, position, form = ''] = saved.toString('latin1', 0, labelEnd).split(' ');
      return listId === id ? [{ position: Number(position), form, bytes: saved.subarray(labelEnd + 1) }] : [];
    })
    .sort((a, b) => a.position - b.position);
}
