import type { ITag } from 'music-metadata';
import type { ByteSource } from '../../base/byte-source.ts';
import { numberBE } from '../../tags/bytes.ts';
import { asAtom, type Atom, descendants } from '../../tags/containers/mp4/atoms.ts';
import { MP4 } from '../../tags/containers/mp4/container.ts';
import { freeform } from '../../tags/containers/mp4/items.ts';
import { isStale, knownName } from './field-names.ts';

export const APPLE_OWNER = 'com.apple.iTunes';

export interface SourceItems {
  /** Track and disc, in the shape that music-metadata gives them. Its own reading stops at 255, and has totals of 0. */
  positions: ITag[];
  /** The items that become neither a field nor a picture. */
  others: Buffer[];
}

function positionOf(item: Atom): ITag[] {
  const [data] = item.type === 'trkn' || item.type === 'disk' ? descendants(item, 'data') : [];
  if (!data) return [];
  const [number, total] = [10, 12].map((offset) => numberBE(data.body.subarray(offset, offset + 2)));
  return [{ id: item.type, value: total ? `${number}/${total}` : String(number) }];
}

function isOther(item: Atom): boolean {
  const custom = freeform(item);
  return custom ? custom.mean !== APPLE_OWNER && !isStale(custom.name) : item.type !== 'covr' && !knownName(item.type);
}

export function readItems(file: ByteSource): SourceItems {
  const items = MP4.holders(file)[0]!.lists[0]!.entries.map(({ bytes }) => asAtom(bytes));
  return { positions: items.flatMap(positionOf), others: items.filter(isOther).map(({ bytes }) => bytes) };
}
