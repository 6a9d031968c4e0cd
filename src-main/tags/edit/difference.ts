import type { Splice } from '../editor.ts';

/** Up to this much is rewritten so that a change can be made in place. The journal keeps it for ever. */
const MAX_OVERWRITE_BYTES = 32 * 1024;
/** Runs of equal bytes that are shorter than this do not part two splices. */
const ANCHOR_BYTES = 32;
const BLOCK_BYTES = 1024;

function equalRun(before: Buffer, from: number, after: Buffer, to: number): number {
  const limit = Math.min(before.length - from, after.length - to);
  let run = 0;
  while (
    run + BLOCK_BYTES <= limit &&
    before.compare(after, to + run, to + run + BLOCK_BYTES, from + run, from + run + BLOCK_BYTES) === 0
  ) {
    run += BLOCK_BYTES;
  }
  while (run < limit && before[from + run] === after[to + run]) run++;
  return run;
}

/** Splices that move nothing, or null if they would be too large. */
function overwrites(before: Buffer, after: Buffer): Splice[] | null {
  const splices: Splice[] = [];
  let budget = MAX_OVERWRITE_BYTES;
  for (let start = equalRun(before, 0, after, 0); start < before.length;) {
    let end = start + 1;
    for (let i = end; i < Math.min(before.length, end + ANCHOR_BYTES) && end - start <= budget; i++) {
      if (before[i] !== after[i]) end = i + 1;
    }
    budget -= end - start;
    if (budget < 0) return null;
    splices.push({ offset: start, remove: end - start, insert: after.subarray(start, end) });
    start = end + equalRun(before, end, after, end);
  }
  return splices;
}

/** The next positions at which both sides agree again, looked for at doubling distances; at worst their ends. */
function nextAgreement(before: Buffer, from: number, after: Buffer, to: number): [number, number] {
  for (let skip = 0; from + skip + ANCHOR_BYTES <= before.length; skip = skip * 2 || ANCHOR_BYTES) {
    const anchor = before.subarray(from + skip, from + skip + ANCHOR_BYTES);
    const found = after.subarray(to, to + 4 * skip + 2 * BLOCK_BYTES).indexOf(anchor);
    if (found >= 0) return [from + skip, to + found];
  }
  return [before.length, after.length];
}

/** Splices that leave out whatever merely moves. */
function shifts(before: Buffer, after: Buffer): Splice[] {
  const splices: Splice[] = [];
  for (let from = 0, to = 0; ;) {
    const run = equalRun(before, from, after, to);
    from += run;
    to += run;
    if (from === before.length && to === after.length) return splices;
    let [fromEnd, toEnd] = nextAgreement(before, from, after, to);
    while (fromEnd > from && toEnd > to && before[fromEnd - 1] === after[toEnd - 1]) {
      fromEnd--;
      toEnd--;
    }
    splices.push({ offset: from, remove: fromEnd - from, insert: after.subarray(to, toEnd) });
    [from, to] = [fromEnd, toEnd];
  }
}

/** Small splices that turn the bytes `before`, which lie at `offset` in the file, into `after`. */
export function difference(offset: number, before: Buffer, after: Buffer): Splice[] {
  const splices = (before.length === after.length ? overwrites(before, after) : null) ?? shifts(before, after);
  // Copies, so that a plan does not keep a whole tag alive or carry it to another thread.
  return splices.map((splice) => ({ ...splice, offset: offset + splice.offset, insert: Buffer.from(splice.insert) }));
}
