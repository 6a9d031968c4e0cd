import type { GainField } from '../../../../src-shared/gain-tags.ts';
import { latin1, uintBE } from '../../bytes.ts';
import { COMMON_KEYS, slotOf, SOUND_CHECK_KEY, textField } from '../../gain-text.ts';
import type { TagList } from '../../edit/tag-list.ts';
import { type Atom, buildAtom, contentsOf } from './atoms.ts';

const APPLE = 'com.apple.iTunes';
const APPLE_KEYS = { ...COMMON_KEYS, [SOUND_CHECK_KEY.toUpperCase()]: 'soundCheck' } as const;
const UTF8_TEXT = 1;

/** A `----` item: its owner, its name and its values. */
export function freeform(item: Atom): { mean: string; name: string; values: Buffer[] } | null {
  if (item.type !== '----') return null;
  const { atoms } = contentsOf(item);
  const text = (wanted: string): string => atoms.find(({ type }) => type === wanted)?.body.toString('utf8', 4) ?? '';
  const values = atoms.filter(({ type }) => type === 'data').map(({ body }) => body.subarray(8));
  return { mean: text('mean'), name: text('name'), values };
}

/** ffmpeg reads gain under any owner, so another owner's counts, and gives way to Apple's, which all players read. */
function itemFields(item: Atom): GainField[] {
  const { mean, name = '', values = [] } = freeform(item) ?? {};
  const slot = slotOf(mean === APPLE ? APPLE_KEYS : COMMON_KEYS, name);
  if (!slot) return [];
  const texts = values.length > 0 ? values.map((value) => value.toString('utf8')) : [''];
  return texts.map((text) => textField('mp4', slot, mean === APPLE ? name : `${mean}:${name}`, text));
}

export function itemList(ilst: Atom): TagList {
  const version = Buffer.alloc(4);
  return {
    id: 'mp4',
    place: 'mp4',
    role: 'main',
    holdsSoundCheck: true,
    entries: contentsOf(ilst).atoms.map((item) => ({ bytes: item.bytes, fields: itemFields(item) })),
    spell: ({ key, text }) => [
      buildAtom(
        '----',
        buildAtom('mean', version, latin1(APPLE)),
        buildAtom('name', version, latin1(key)),
        buildAtom('data', uintBE(UTF8_TEXT, 4), Buffer.alloc(4), latin1(text)),
      ),
    ],
  };
}
