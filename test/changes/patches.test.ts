import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { bufferSource } from '../../src-main/base/byte-source.ts';
import { composed, fits, patched, reversed, toPatches } from '../../src-main/changes/patches.ts';
import { bakerFor, shifted } from '../../src-main/changes/shifted.ts';
import { RICH } from '../support/files.ts';

const whole = (file) => Buffer.from(file.read(0, file.size));
const edits = fc.array(fc.tuple(fc.nat(6), fc.nat(6), fc.uint8Array({ maxLength: 6 })), { maxLength: 5 });

function patchesOf(file, wanted) {
  let end = 0;
  const splices = wanted.map(([gap, length, insert]) => {
    const offset = Math.min(file.size, end + gap);
    end = Math.min(file.size, offset + length);
    return { offset, remove: end - offset, insert };
  });
  return toPatches(file, splices);
}

test('two lists of patches, composed, do what they do in turn, and lead back', () => {
  const property = fc.property(fc.uint8Array({ maxLength: 40 }), edits, edits, (bytes, firstEdits, secondEdits) => {
    const file = bufferSource(bytes);
    const first = patchesOf(file, firstEdits);
    const second = patchesOf(patched(file, first), secondEdits);
    const last = patched(patched(file, first), second);
    const both = composed(first, second);
    expect(fits(file, both)).toBe(true);
    expect(whole(patched(file, both))).toEqual(whole(last));
    expect(whole(patched(last, reversed(both)))).toEqual(whole(file));
  });
  fc.assert(property, { seed: 5, numRuns: 1000 });
});

test('a baked view of a file larger than its cache reads the same in any order', () => {
  const frames = readFileSync(join(RICH, 'mp3_none.mp3'));
  const file = bufferSource(Buffer.concat(Array(Math.ceil(17.5e6 / frames.length)).fill(frames)));
  const expected = whole(file);
  for (const { offset, insert } of bakerFor('mp3').shift(file, -3)) expected.set(insert, offset);
  const view = shifted(file, 'mp3', -3);
  expect(view.read(file.size - 1000, 5000).equals(expected.subarray(-1000))).toBe(true);
  expect(whole(view).equals(expected)).toBe(true);
  expect(view.read(262_000, 1000).equals(expected.subarray(262_000, 263_000))).toBe(true);
});
