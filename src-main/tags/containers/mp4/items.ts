import { crc32 } from 'node:zlib';
import type { GainField } from '../../../../src-shared/gain-tags.ts';
import { latin1, NO_BYTES, uintBE } from '../../bytes.ts';
import { COMMON_KEYS, type KeySlots, slotOf, SOUND_CHECK_KEY, textField } from '../../gain-text.ts';
import type { Role, TagList } from '../../edit/tag-list.ts';
import { type Atom, buildAtom, contentsOf, descendants } from './atoms.ts';

const APPLE = 'com.apple.iTunes';
/** The records of bakes into AAC. The ranges of `global_gain` are never written, and are removed by a bake. */
export const BAKE_KEYS = {
  aacgain: 'replaygain_undo',
  aacgainTrackRange: 'replaygain_track_minmax',
  aacgainAlbumRange: 'replaygain_album_minmax',
  mp3rgain: 'mp3rgain_undo',
  mp3rgainRange: 'mp3rgain_minmax',
};
const APPLE_KEYS: KeySlots = {
  ...COMMON_KEYS,
  [SOUND_CHECK_KEY.toUpperCase()]: 'soundCheck',
  ...Object.fromEntries(Object.values(BAKE_KEYS).map((key) => [key.toUpperCase(), 'bake'])),
};
const UTF8_TEXT = 1;

/** A `----` item: its owner, its name and its values. */
export function freeform(item: Atom): { mean: string; name: string; values: Buffer[] } | null {
  if (item.type !== '----') return null;
  const { atoms } = contentsOf(item);
  const text = (wanted: string): string => atoms.find(({ type }) => type === wanted)?.body.toString('utf8', 4) ?? '';
  const values = atoms.filter(({ type }) => type === 'data').map(({ body }) => body.subarray(8));
  return { mean: text('mean'), name: text('name'), values };
}

/** ffmpeg reads gain under any owner's name. Apply replaces such an item with one of Apple's, which all players read. */
function itemFields(item: Atom): GainField[] {
  const { mean, name = '', values = [] } = freeform(item) ?? {};
  const slot = slotOf(mean === APPLE ? APPLE_KEYS : COMMON_KEYS, name);
  if (!slot) return [];
  const texts = values.length > 0 ? values.map((value) => value.toString('utf8')) : [''];
  return texts.map((text) => textField('mp4', slot, mean === APPLE ? name : `${mean}:${name}`, text));
}

/** The names in a QuickTime `keys` atom, which follow a version and a count. An item's type is a number in this list. */
function keyNames(keys: Buffer): string[] {
  const list = { type: 'keys', bytes: keys, body: keys.subarray(8) };
  return contentsOf(list).atoms.map(({ body }) => body.toString('utf8'));
}

function keyedFields(item: Atom, names: string[]): GainField[] {
  const name = names[item.bytes.readUInt32BE(4) - 1] ?? '';
  const slot = slotOf(COMMON_KEYS, name);
  if (!slot) return [];
  const text = descendants(item, 'data')[0]?.body.toString('utf8', 8) ?? '';
  return [{ ...textField('mp4', slot, name, text), part: 'QuickTime keys' }];
}

/** The items of `ilst`, which is a child of `meta`. */
export function itemList(meta: Atom, ilst: Atom, id: string, role: Role): TagList {
  const version = Buffer.alloc(4);
  const keys = descendants(meta, 'keys')[0]?.body;
  const names = keys ? keyNames(keys) : [];
  return {
    id,
    role,
    place: 'mp4',
    form: keys ? String(crc32(keys)) : '',
    holdsSoundCheck: true,
    entries: contentsOf(ilst).atoms.map((item) => ({
      bytes: item.bytes,
      fields: item.type === '----' ? itemFields(item) : keyedFields(item, names),
    })),
    // Under other keys, the number of a saved item would name another field.
    adopt: (bytes) => (bytes.toString('latin1', 4, 8) === '----' ? bytes : NO_BYTES),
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
