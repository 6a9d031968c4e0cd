import { NO_GAIN_TAGS } from '../../../src-shared/gain-tags.ts';
import type { ByteSource } from '../../base/byte-source.ts';
import type { Span } from '../bytes.ts';
import { isR128Key, isStray } from '../gain-text.ts';
import type { Bake, GainEdit, GainEditor, SpelledField, Splice } from '../editor.ts';
import { outerTags } from '../containers/outer-tags.ts';
import { checkTagSize, damage, refusingOverruns, unlessDamaged } from '../refusals.ts';
import { type EntryList, type ListEdit, spelledFields, type Update } from './tag-list.ts';

/** A part of a file that holds gain, or could: a tag, a header, or the spot where a tag would go. */
export interface Holder {
  lists: EntryList[];
  plan(edit: ListEdit): Splice[];
}

export interface Container {
  /** Finds any damage before it returns, not while it is iterated. */
  audio(file: ByteSource): Iterable<Span | Uint8Array>;
  /** See `GainEditor.strictAudio`. */
  strictAudio?(file: ByteSource): Iterable<Span | Uint8Array>;
  /** The size of the tags within the container, for a container that has any. */
  innerTagBytes?(file: ByteSource): number;
  /** In the order in which players prefer them. */
  holders(file: ByteSource): Holder[];
  /** The records of a bake, for a format that keeps any. */
  records?(file: ByteSource, bake: Bake): Update['records'];
}

/** Within one holder, the keys of today come before the older ones. */
function precedence(field: SpelledField): number {
  const { place, key } = field;
  if (place === 'rva2' || isR128Key(key)) return 1;
  return place === 'rgad' || /^RG_/i.test(key) || isStray(field) ? 2 : 0;
}

export function fieldsOf(holders: Holder[]): SpelledField[] {
  return holders.flatMap(({ lists }) => lists.flatMap(spelledFields).sort((a, b) => precedence(a) - precedence(b)));
}

function toListEdit(container: Container, file: ByteSource, edit: GainEdit): ListEdit {
  if (edit.kind === 'restore') return edit;
  const update: Update = {
    kind: 'update',
    tags: NO_GAIN_TAGS,
    style: edit.style,
    byUser: { track: false, album: false },
    isClear: edit.kind === 'clear',
  };
  if (edit.kind === 'clear') return update;
  const records = edit.bake && container.records?.(file, edit.bake);
  return { ...update, tags: edit.tags, byUser: edit.byUser ?? update.byUser, records };
}

function inOrder(splices: Splice[]): Splice[] {
  splices.sort((a, b) => a.offset - b.offset || a.remove - b.remove);
  const overlaps = ({ offset, remove }: Splice, i: number): boolean =>
    offset + remove > (splices[i + 1]?.offset ?? Infinity);
  if (splices.some(overlaps)) throw damage('two of its tags lie within each other');
  return splices;
}

function tagBytes(container: Container, file: ByteSource): number {
  const { start, end } = outerTags(file);
  return (
    file.size -
    (end - start) +
    unlessDamaged(
      () => container.innerTagBytes?.(file) ?? 0,
      () => 0,
    )
  );
}

export function editorOf(container: Container): GainEditor {
  const orWholeFile = (file: ByteSource, parts: () => Iterable<Span | Uint8Array>): Iterable<Span | Uint8Array> =>
    unlessDamaged(parts, () => [{ start: 0, end: file.size }]);
  return {
    audio: (file) => orWholeFile(file, () => container.audio(file)),
    strictAudio: (file) => orWholeFile(file, () => container.strictAudio?.(file) ?? container.audio(file)),
    tagBytes: (file) => tagBytes(container, file),
    read: (file) => refusingOverruns(() => fieldsOf(container.holders(file))),
    plan: (file, edit) =>
      refusingOverruns(() => {
        if (edit.kind !== 'restore') checkTagSize(tagBytes(container, file));
        // Where the audio cannot be told from the tags, no write could be proven harmless.
        container.audio(file);
        const listEdit = toListEdit(container, file, edit);
        return inOrder(container.holders(file).flatMap((holder) => holder.plan(listEdit)));
      }),
  };
}
