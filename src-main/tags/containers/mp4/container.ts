import type { ByteSource } from '../../../base/byte-source.ts';
import { hasText, latin1, NO_BYTES, totalLength, uintBE } from '../../bytes.ts';
import { difference } from '../../edit/difference.ts';
import type { Splice } from '../../editor.ts';
import type { Container, Holder } from '../../edit/holder.ts';
import { trailingFollowers } from '../outer-holders.ts';
import { spareLists, withSparesRevised } from './spare-lists.ts';
import { endBeforeTags } from '../outer-tags.ts';
import { damage } from '../../refusals.ts';
import { PADDING_BYTES, revisedEntries } from '../../edit/revision.ts';
import {
  asAtom,
  type Atom,
  buildAtom,
  contentsOf,
  descendants,
  HEADER_BYTES,
  isFree,
  rebuildAtom,
  tagBytesIn,
  topAtoms,
} from './atoms.ts';
import { mp4Audio } from './audio.ts';
import { itemList } from './items.ts';
import { followGrowth, type Movie, openMovie } from './movie.ts';

/** An atom on the way from `moov` to the items, with its children before and after the next one on the way. */
interface Level {
  atom: Atom;
  before: Atom[];
  after: Atom[];
}

const hasItems = (meta: Atom): boolean => descendants(meta, 'ilst').length > 0;
const isForItems = (meta: Atom): boolean => descendants(meta, 'hdlr').some(({ body }) => hasText(body, 8, 'mdir'));

function newMeta(): Buffer {
  const handler = buildAtom('hdlr', Buffer.alloc(8), latin1('mdirappl'), Buffer.alloc(9));
  return buildAtom('meta', Buffer.alloc(4), handler);
}

/** `moov`, `udta` and `meta`, and the list of items in that. What the file lacks is made, empty. */
function pathToItems(moov: Atom): { levels: Level[]; ilst: Atom } {
  const levels: Level[] = [];
  const descend = (atom: Atom, type: string, tests: ((child: Atom) => boolean)[], fresh: Buffer): Atom => {
    const { atoms } = contentsOf(atom);
    const index = tests
      .map((test) => atoms.findIndex((child) => child.type === type && test(child)))
      .find((i) => i >= 0);
    const end = atoms.findLastIndex((child) => !isFree(child)) + 1;
    levels.push({
      atom,
      before: atoms.slice(0, index ?? end),
      after: atoms.slice(index === undefined ? end : index + 1),
    });
    return index === undefined ? asAtom(fresh) : atoms[index]!;
  };
  const udta = descend(
    moov,
    'udta',
    [(each) => descendants(each, 'meta').some(hasItems), () => true],
    buildAtom('udta'),
  );
  const meta = descend(udta, 'meta', [hasItems, isForItems], newMeta());
  return { levels, ilst: descend(meta, 'ilst', [() => true], buildAtom('ilst')) };
}

/** The new `moov`. `padding` gives the new bytes of a `free` atom, or adds one behind the items. */
function buildMovie(levels: Level[], ilst: Buffer, padding?: { old?: Atom; bytes: Buffer }): Buffer {
  const bytesOf = (atom: Atom): Buffer => (atom === padding?.old ? padding.bytes : atom.bytes);
  const innermost = [ilst, padding && !padding.old ? padding.bytes : NO_BYTES];
  return levels.reduceRight(
    (inner, { atom, before, after }) => [rebuildAtom(atom, [...before.map(bytesOf), ...inner, ...after.map(bytesOf)])],
    innermost,
  )[0]!;
}

function canBeFree(size: number): boolean {
  return size === 0 || (size >= HEADER_BYTES && size < 2 ** 32);
}

function freeAtom(size: number): Buffer {
  return size === 0 ? NO_BYTES : buildAtom('free', Buffer.alloc(size - HEADER_BYTES));
}

/** Lets `moov` grow into the `free` atom behind it, of which only the header has to be written. */
function intoNextAtom(file: ByteSource, { span, next, moov: old }: Movie, moov: Buffer): Splice[] | null {
  const excess = moov.length - old.bytes.length;
  const left = next && isFree(next) ? next.end - next.start - excess : -1;
  if (excess <= 0 || !canBeFree(left)) return null;
  const parts = left > 0 ? [moov, uintBE(left, 4), latin1('free')] : [moov];
  return difference(span.start, file.read(span.start, totalLength(parts)), Buffer.concat(parts));
}

function placeItems(file: ByteSource, movie: Movie, levels: Level[], ilst: Buffer): Splice[] {
  const stored = movie.moov.bytes;
  const replacing = (moov: Buffer): Splice[] => difference(movie.span.start, stored, moov);
  const tight = buildMovie(levels, ilst);
  const excess = tight.length - stored.length;
  if (excess === 0) return replacing(tight);

  const inside = levels.toReversed();
  const frees = [...inside.flatMap(({ after }) => after), ...inside.flatMap(({ before }) => before)].filter(isFree);
  for (const old of [...frees, undefined]) {
    const left = (old?.bytes.length ?? 0) - excess;
    if (canBeFree(left)) return replacing(buildMovie(levels, ilst, { old, bytes: freeAtom(left) }));
  }
  const spilled = intoNextAtom(file, movie, tight);
  if (spilled) return spilled;

  if (
    movie.end < file.size &&
    endBeforeTags(file, movie.end) - movie.end >= HEADER_BYTES &&
    descendants(movie.moov, 'mvex').length > 0
  ) {
    throw damage('its fragments are broken, and it has no room for tags');
  }
  const old = inside[0]!.after.find(isFree);
  const grown = buildMovie(levels, ilst, { old, bytes: freeAtom((old?.bytes.length ?? 0) + PADDING_BYTES) });
  const fragments = followGrowth(file, movie, grown);
  return [...replacing(grown), ...fragments];
}

function itemHolder(file: ByteSource, movie: Movie): Holder {
  const path = pathToItems(movie.moov);
  const list = itemList(path.levels.at(-1)!.atom, path.ilst, 'mp4', 'main');
  const spares = spareLists(movie.moov, path.ilst);
  return {
    lists: [list, ...spares.map((spare) => spare.list)],
    plan(edit) {
      const items = revisedEntries(list, edit);
      const moov = withSparesRevised(movie.moov, spares, edit);
      if (!items && !moov) return [];
      const { levels, ilst } = moov ? pathToItems(moov) : path;
      return placeItems(file, movie, levels, items ? rebuildAtom(ilst, items) : ilst.bytes);
    },
  };
}

export const MP4: Container = {
  audio: mp4Audio,
  innerTagBytes(file) {
    const moov = topAtoms(file).find(({ type }) => type === 'moov');
    return moov ? tagBytesIn(file, moov) : 0;
  },
  holders(file) {
    const movie = openMovie(file);
    return [itemHolder(file, movie), ...trailingFollowers(file, Math.min(movie.end, file.size))];
  },
};
