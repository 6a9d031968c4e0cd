import type { ByteSource } from '../../../base/byte-source.ts';
import { uintLE } from '../../bytes.ts';
import { difference } from '../../edit/difference.ts';
import type { Container, Holder } from '../../edit/holder.ts';
import { trailingFollowers } from '../outer-holders.ts';
import { endBeforeTags } from '../outer-tags.ts';
import { PADDING_BYTES, revisedEntries } from '../../edit/revision.ts';
import { openAttributes } from './attributes.ts';
import { allObjects, type AsfObject, buildHeader, GUID, headerBytes, readHeader } from './objects.ts';

const ATTRIBUTE_OBJECTS = ['extendedContent', 'metadata', 'metadataLibrary'] as const;
// In the File Properties object (§3.2).
const FILE_SIZE_AT = 16;
const PREROLL = [56, 64] as const;
const PACKET_SIZES = [68, 76] as const;

/** Sizes the padding so that the header keeps its length if it can. Returns the bytes by which it grows. */
function resizePadding(stored: Buffer, objects: AsfObject[]): number {
  const excess = (): number => buildHeader(stored, objects).length - stored.length;
  if (excess() === 0) return 0;
  let [padding] = allObjects(objects)
    .filter(({ guid }) => guid === GUID.padding)
    .sort((a, b) => b.body.length - a.body.length);
  if (!padding) objects.push((padding = { guid: GUID.padding, body: Buffer.alloc(0) }));
  const left = padding.body.length - excess();
  padding.body = Buffer.alloc(left >= 0 ? left : PADDING_BYTES);
  return excess();
}

function attributeHolder(file: ByteSource, header: ReturnType<typeof readHeader>): Holder {
  const { stored } = header;
  const hasMain = header.objects.some(({ guid }) => guid === GUID.extendedContent);
  const fresh = { guid: GUID.extendedContent, body: Buffer.alloc(2) };
  const known = [
    ...(hasMain ? [] : [fresh]),
    ...header.objects,
    ...header.objects.flatMap(({ children }) => children ?? []),
  ];
  const opened = ATTRIBUTE_OBJECTS.flatMap((name) =>
    known
      .filter(({ guid }) => guid === GUID[name])
      .map((object, i) => ({
        object,
        ...openAttributes(object, `${name}.${i}`, name === 'extendedContent' && i === 0),
      })),
  );
  return {
    lists: opened.map(({ list }) => list),
    plan(edit) {
      const bodies = new Map<AsfObject, Buffer>();
      for (const { object, list, build } of opened) {
        const entries = revisedEntries(list, edit);
        if (entries) bodies.set(object, build(entries));
      }
      if (bodies.size === 0) return [];

      const revised = (object: AsfObject): AsfObject => ({
        guid: object.guid,
        body: bodies.get(object) ?? object.body,
        children: object.children?.map(revised),
      });
      const objects = header.objects.map(revised);
      const end = objects.findLastIndex(({ guid }) => guid !== GUID.padding) + 1;
      if (bodies.has(fresh)) objects.splice(end, 0, revised(fresh));
      const growth = resizePadding(stored, objects);
      const properties = objects.find(({ guid }) => guid === GUID.fileProperties);
      // A size of zero means unknown.
      if (properties && growth !== 0 && properties.body.readBigUInt64LE(FILE_SIZE_AT) !== 0n) {
        properties.body = Buffer.from(properties.body);
        uintLE(file.size + growth, 8).copy(properties.body, FILE_SIZE_AT);
      }
      return difference(0, stored, buildHeader(stored, objects));
    },
  };
}

export const ASF: Container = {
  audio(file) {
    const { stored, objects } = readHeader(file);
    const bodiesOf = (wanted: string): Buffer[] =>
      objects.filter(({ guid }) => guid === wanted).map(({ body }) => body);
    return [
      ...bodiesOf(GUID.fileProperties).flatMap((body) => [body.subarray(...PREROLL), body.subarray(...PACKET_SIZES)]),
      ...bodiesOf(GUID.streamProperties),
      { start: stored.length, end: endBeforeTags(file, stored.length) },
    ];
  },
  innerTagBytes: headerBytes,
  holders(file) {
    const header = readHeader(file);
    return [attributeHolder(file, header), ...trailingFollowers(file, header.stored.length)];
  },
};
