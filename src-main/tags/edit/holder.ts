import { NO_GAIN_TAGS } from '../../../src-shared/gain-tags.ts';
import { type ByteSource, chunksOf } from '../../base/byte-source.ts';
import type { GainEdit, GainEditor, SpelledField, Splice } from '../editor.ts';
import { refusingOverruns, unlessDamaged } from '../refusals.ts';
import { type EntryList, type ListEdit, spelledFields, type Update } from './tag-list.ts';

/** A part of a file that holds gain, or could: a tag, a header, or the spot where a tag would go. */
export interface Holder {
  lists: EntryList[];
  plan(edit: ListEdit): Splice[];
}

export interface Container {
  /** Finds any damage before it returns, not while it is iterated. */
  audio(file: ByteSource): Iterable<Uint8Array>;
  /** In the order in which players prefer them. */
  holders(file: ByteSource): Holder[];
  /** The records of a bake, for a format that keeps any. */
  records?(file: ByteSource, bake: NonNullable<Extract<GainEdit, { kind: 'set' }>['bake']>): Update['records'];
}

/** Within one holder, the keys of today come before the older ones. */
function precedence({ place, key }: SpelledField): number {
  if (place === 'rva2' || place === 'r128') return 1;
  return place === 'rgad' || /^RG_/i.test(key) ? 2 : 0;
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
  };
  if (edit.kind === 'clear') return update;
  const records = edit.bake && container.records?.(file, edit.bake);
  return { ...update, tags: edit.tags, byUser: edit.byUser ?? update.byUser, records };
}

export function editorOf(container: Container): GainEditor {
  return {
    audio: (file) =>
      unlessDamaged(
        () => container.audio(file),
        () => chunksOf(file, 0, file.size),
      ),
    read: (file) => refusingOverruns(() => fieldsOf(container.holders(file))),
    plan: (file, edit) =>
      refusingOverruns(() => {
        // Where the audio cannot be told from the tags, no write could be proven harmless.
        container.audio(file);
        const listEdit = toListEdit(container, file, edit);
        const splices = container.holders(file).flatMap((holder) => holder.plan(listEdit));
        return splices.sort((a, b) => a.offset - b.offset || a.remove - b.remove);
      }),
  };
}
