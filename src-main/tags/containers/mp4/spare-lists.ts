import { revisedEntries } from '../../edit/revision.ts';
import type { ListEdit, TagList } from '../../edit/tag-list.ts';
import { unlessDamaged } from '../../refusals.ts';
import { asAtom, type Atom, contentsOf, descendants, rebuildAtom } from './atoms.ts';
import { itemList } from './items.ts';

/** The ways from `moov` to a `meta` atom. ffmpeg reads the items of every one as the file's own. */
const META_PATHS = [['udta', 'meta'], ['meta'], ['trak', 'udta', 'meta'], ['trak', 'meta']];

/** A list of items beside the main one. It can only lose gain. */
export interface SpareList {
  ilst: Atom;
  list: TagList;
}

/** Atoms are views of the bytes of `moov`, so their positions in memory tell which lies within which. */
function contains({ bytes: outer }: Atom, { bytes: inner }: Atom): boolean {
  const offset = inner.byteOffset - outer.byteOffset;
  return inner.buffer === outer.buffer && offset >= 0 && offset + inner.length <= outer.length;
}

/** A broken list is left out, since no player can read gain from it. */
export function spareLists(moov: Atom, main: Atom): SpareList[] {
  return META_PATHS.flatMap((path) => {
    const open = (): SpareList[] =>
      descendants(moov, ...path)
        .flatMap((meta) => descendants(meta, 'ilst').map((ilst) => ({ meta, ilst })))
        .filter(({ ilst }) => !contains(main, ilst))
        .map(({ meta, ilst }, i) => {
          const id = `${path.join('.')}.${i}`;
          return { ilst, list: { ...itemList(meta, ilst, id, 'spare'), part: `${path.join('/')} ${i + 1}` } };
        });
    return unlessDamaged(open, () => []);
  });
}

/** `moov` with the edit made in its spare lists. Null if they are already as wanted. */
export function withSparesRevised(moov: Atom, spares: SpareList[], edit: ListEdit): Atom | null {
  const revised = spares.flatMap(({ ilst, list }) => {
    const items = revisedEntries(list, edit);
    return items ? [{ ilst, items }] : [];
  });
  const rebuilt = (atom: Atom): Buffer => {
    const inside = revised.find(({ ilst }) => contains(atom, ilst));
    if (!inside) return atom.bytes;
    return rebuildAtom(atom, contains(inside.ilst, atom) ? inside.items : contentsOf(atom).atoms.map(rebuilt));
  };
  return revised.length > 0 ? asAtom(rebuilt(moov)) : null;
}
