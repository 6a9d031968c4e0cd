import type { ByteSource } from '../../base/byte-source.ts';
import { difference } from '../../tags/edit/difference.ts';
import type { Splice } from '../../tags/editor.ts';
import { reversed, toPatches, type Patch } from '../patches.ts';
import type { Change } from '../record.ts';
import { isOrderStrict, withoutChange } from '../versions.ts';

const COMPARED_BYTES = 256 * 1024;

/**
 * The patches that give the file as it was before the change, from `base`, which has the change's steps taken out. An
 * undo is stored like any other write, so it too shifts first.
 */
export function undoPatches(file: ByteSource, base: ByteSource, change: Change): Patch[] {
  const back = reversed(change.patches);
  if (!isOrderStrict(change)) return back;
  const original = withoutChange(file, change);
  const splices: Splice[] = [];
  let [position, growth] = [0, 0];
  const mendUpTo = (end: number): void => {
    for (; position < end; position = Math.min(end, position + COMPARED_BYTES)) {
      const length = Math.min(COMPARED_BYTES, end - position);
      splices.push(...difference(position, base.read(position, length), original.read(position + growth, length)));
    }
  };
  for (const { offset, before, after } of back) {
    mendUpTo(offset);
    splices.push({ offset, remove: before.length, insert: original.read(offset + growth, after.length) });
    position += before.length;
    growth += after.length - before.length;
  }
  mendUpTo(base.size);
  return toPatches(base, splices);
}
