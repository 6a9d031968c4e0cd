import { numberBE, uintLE } from '../../bytes.ts';
import { COMMON_KEYS, slotOf, textField } from '../../gain-text.ts';
import { damage, refusal } from '../../refusals.ts';
import type { Entry, TagList } from '../../edit/tag-list.ts';
import { type AsfObject, GUID } from './objects.ts';

const STRING = 0;
const BYTES = 1;

interface Attribute {
  name: Buffer;
  type: number;
  value: Buffer;
  length: number;
}

/** §3.11: in the Extended Content Description, the name comes before the type and the value's length. */
function descriptorAt(bytes: Buffer): Attribute {
  const nameEnd = 2 + bytes.readUInt16LE(0);
  const length = nameEnd + 4 + bytes.readUInt16LE(nameEnd + 2);
  return {
    name: bytes.subarray(2, nameEnd),
    type: bytes.readUInt16LE(nameEnd),
    value: bytes.subarray(nameEnd + 4, length),
    length,
  };
}

/** §4.7 and 4.8: the Metadata and Metadata Library objects put all lengths first, after a language and a stream. */
function recordAt(bytes: Buffer): Attribute {
  const nameEnd = 12 + bytes.readUInt16LE(4);
  const length = nameEnd + bytes.readUInt32LE(8);
  return {
    name: bytes.subarray(12, nameEnd),
    type: bytes.readUInt16LE(6),
    value: bytes.subarray(nameEnd, length),
    length,
  };
}

function entryOf(bytes: Buffer, { name, type, value }: Attribute): Entry {
  const decoded = (text: Buffer): string => text.toString('utf16le').split('\0', 1)[0]!;
  const key = decoded(name);
  const slot = slotOf(COMMON_KEYS, key);
  if (!slot) return { bytes, fields: [] };
  const text = type === STRING || type === BYTES ? decoded(value) : String(numberBE(value.subarray(0, 8).toReversed()));
  return { bytes, fields: [textField('asf', slot, key, text)] };
}

export interface Attributes {
  list: TagList;
  build(entries: Buffer[]): Buffer;
}

/** Only the main list, the first Extended Content Description, is ever written to; the others can only lose gain. */
export function openAttributes({ guid, body }: AsfObject, id: string, isMain: boolean): Attributes {
  const entries: Entry[] = [];
  let rest = body.subarray(2);
  for (let left = body.readUInt16LE(0); left > 0; left--) {
    const attribute = (guid === GUID.extendedContent ? descriptorAt : recordAt)(rest);
    if (attribute.length > rest.length) throw damage('one of its ASF attributes is cut short');
    entries.push(entryOf(rest.subarray(0, attribute.length), attribute));
    rest = rest.subarray(attribute.length);
  }
  const counted = (text: string): Buffer[] => [uintLE(2 * text.length + 2, 2), Buffer.from(`${text}\0`, 'utf16le')];
  return {
    list: {
      id,
      place: 'asf',
      role: isMain ? 'main' : 'spare',
      entries,
      spell: ({ key, text }) => [Buffer.concat([...counted(key), uintLE(STRING, 2), ...counted(text)])],
    },
    build(revised) {
      if (revised.length > 0xffff) throw refusal('The file has as many ASF attributes as the format allows.');
      return Buffer.concat([uintLE(revised.length, 2), ...revised, rest]);
    },
  };
}
