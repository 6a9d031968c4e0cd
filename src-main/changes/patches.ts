import { bufferSource, type ByteSource } from '../base/byte-source.ts';
import type { Splice } from '../tags/editor.ts';
import { spliced } from '../tags/edit/splices.ts';

/** A splice together with the bytes that it replaces, so that it can be made in either direction. */
export interface Patch {
  offset: number;
  before: Buffer;
  after: Buffer;
}

export function toPatches(file: ByteSource, splices: Splice[]): Patch[] {
  return splices.map(({ offset, remove, insert }) => ({
    offset,
    before: Buffer.from(file.read(offset, remove)),
    after: Buffer.from(insert),
  }));
}

export function toSplices(patches: Patch[]): Splice[] {
  return patches.map(({ offset, before, after }) => ({ offset, remove: before.length, insert: after }));
}

export function patched(file: ByteSource, patches: Patch[]): ByteSource {
  return spliced(file, toSplices(patches));
}

export function growthOf(patches: Patch[]): number {
  return patches.reduce((sum, { before, after }) => sum + after.length - before.length, 0);
}

/** The patches that turn the patched file into the original again. */
export function reversed(patches: Patch[]): Patch[] {
  let shift = 0;
  return patches.map(({ offset, before, after }) => {
    const landing = offset + shift;
    shift += after.length - before.length;
    return { offset: landing, before: after, after: before };
  });
}

/** Whether the file holds the bytes that the patches expect to replace. */
export function fits(file: ByteSource, patches: Patch[]): boolean {
  return patches.every(({ offset, before }) => offset <= file.size && file.read(offset, before.length).equals(before));
}

/** One list of patches that does what `first` and then `second` do. */
export function composed(first: Patch[], second: Patch[]): Patch[] {
  // The reverse of `first`, and `second`, both apply to the file as it is between the two writes. Patches that touch or
  // overlap in that file are joined into one.
  const back = new Set(reversed(first));
  const runs: { start: number; end: number; members: Patch[] }[] = [];
  for (const patch of [...back, ...second].sort((a, b) => a.offset - b.offset)) {
    const end = patch.offset + patch.before.length;
    const run = runs.at(-1);
    if (!run || patch.offset > run.end) runs.push({ start: patch.offset, end, members: [patch] });
    else {
      run.end = Math.max(run.end, end);
      run.members.push(patch);
    }
  }
  let shift = 0;
  return runs.map(({ start, end, members }) => {
    const between = Buffer.alloc(end - start);
    for (const { offset, before } of members) before.copy(between, offset - start);
    const side = (leadsBack: boolean): Buffer => {
      const own = members.filter((patch) => back.has(patch) === leadsBack);
      const result = patched(
        bufferSource(between),
        own.map((patch) => ({ ...patch, offset: patch.offset - start })),
      );
      return result.read(0, result.size);
    };
    const patch = { offset: start + shift, before: side(true), after: side(false) };
    shift += patch.before.length - between.length;
    return patch;
  });
}
