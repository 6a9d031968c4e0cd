import type { ByteSource } from '../../base/byte-source.ts';
import { hasText, latin1, NO_BYTES, type Span, textAt, totalLength, uintLE } from '../bytes.ts';
import { difference } from '../edit/difference.ts';
import { COMMON_KEYS, MP3GAIN_KEYS, slotOf, textFields } from '../gain-text.ts';
import type { Holder } from '../edit/holder.ts';
import { checkItemCount, damage, readMetadata } from '../refusals.ts';
import { revisedEntries } from '../edit/revision.ts';
import type { Entry, Role, TagList } from '../edit/tag-list.ts';

const MAGIC = 'APETAGEX';
/** The header and the footer have one layout: magic, version, size without the header, item count, flags, zeros. */
const FOOTER_BYTES = 32;
const HAS_HEADER = 2 ** 31;
const IS_HEADER = 2 ** 29;
const MAX_KEY_BYTES = 255;
const KEYS = { ...COMMON_KEYS, ...MP3GAIN_KEYS };

/** Where the APE tag that ends at `end` starts, or -1 if there is none that starts at `floor` or later. */
export function apeTagStart(file: ByteSource, floor: number, end: number): number {
  if (end - FOOTER_BYTES < floor) return -1;
  const footer = file.read(end - FOOTER_BYTES, FOOTER_BYTES);
  if (!hasText(footer, 0, MAGIC)) return -1;
  const start = end - footer.readUInt32LE(12);
  if (start < floor || start > end - FOOTER_BYTES) return -1;
  const headerStart = start - FOOTER_BYTES;
  const hasHeader =
    footer.readUInt32LE(20) >= HAS_HEADER && headerStart >= floor && textAt(file, headerStart, 8) === MAGIC;
  return hasHeader ? headerStart : start;
}

/** The values of the covers in an APE tag, found from the headers of its items alone. */
export function apePictures(file: ByteSource, tag: Span): Span[] {
  const pictures: Span[] = [];
  const end = tag.end - FOOTER_BYTES;
  let start = tag.end - file.read(end, FOOTER_BYTES).readUInt32LE(12);
  for (let count = 0; start + 8 < end; checkItemCount(++count)) {
    const head = file.read(start, 8 + MAX_KEY_BYTES + 1);
    const valueStart = start + head.indexOf(0, 8) + 1;
    const value = { start: valueStart, end: valueStart + head.readUInt32LE(0) };
    if (valueStart === start || value.end > end) break;
    if (/^cover art/i.test(head.toString('latin1', 8, 17))) pictures.push(value);
    start = value.end;
  }
  return pictures;
}

function emptyTag(): Buffer {
  const part = (flags: number): Buffer[] => [
    latin1(MAGIC),
    uintLE(2000, 4),
    uintLE(FOOTER_BYTES, 8),
    uintLE(flags, 12),
  ];
  return Buffer.concat([...part(HAS_HEADER + IS_HEADER), ...part(HAS_HEADER)]);
}

/** Stops at the first item that makes no sense. */
function parseItems(area: Buffer, count: number): Entry[] {
  const entries: Entry[] = [];
  for (let start = 0; entries.length < count && start + 8 < area.length;) {
    const valueStart = area.indexOf(0, start + 8) + 1;
    const end = valueStart + area.readUInt32LE(start);
    if (valueStart === 0 || end > area.length) break;
    const key = area.toString('latin1', start + 8, valueStart - 1);
    const slot = slotOf(KEYS, key);
    const fields = slot ? textFields('apev2', slot, key, area.toString('utf8', valueStart, end)) : [];
    checkItemCount(entries.push({ bytes: area.subarray(start, end), fields }));
    start = end;
  }
  return entries;
}

/** An empty span is the spot for a new tag. `index` and `isSole` say where it stands among the file's APE tags. */
export function apeHolder(file: ByteSource, span: Span, role: Role, index: number, isSole: boolean): Holder {
  const stored = readMetadata(file, span.start, span.end, 'APE tag');
  const tag = stored.length > 0 ? stored : emptyTag();
  const footer = tag.subarray(-FOOTER_BYTES);
  const header = tag.subarray(0, tag.length - footer.readUInt32LE(12));
  const area = tag.subarray(header.length, -FOOTER_BYTES);
  const count = footer.readUInt32LE(16);
  const list: TagList = {
    id: `ape.${index}`,
    place: 'apev2',
    role: index === 0 ? role : 'spare',
    entries: parseItems(area, count),
    spell: ({ key, text }) => [Buffer.concat([uintLE(text.length, 8), latin1(`${key}\0${text}`)])],
  };

  function rebuilt(items: Buffer[]): Buffer {
    if (list.entries.length < count) throw damage('an item of its APE tag is broken');
    const rest = area.subarray(totalLength(list.entries.map((entry) => entry.bytes)));
    if (items.length === 0 && rest.length === 0 && isSole) return NO_BYTES;
    const counts = [uintLE(totalLength(items) + rest.length + FOOTER_BYTES, 4), uintLE(items.length, 4)];
    const recounted = (part: Buffer): Buffer[] =>
      part.length > 0 ? [part.subarray(0, 12), ...counts, part.subarray(20)] : [];
    return Buffer.concat([...recounted(header), ...items, rest, ...recounted(footer)]);
  }

  return {
    lists: [list],
    plan(edit) {
      const items = revisedEntries(list, edit);
      return items ? difference(span.start, stored, rebuilt(items)) : [];
    },
  };
}
