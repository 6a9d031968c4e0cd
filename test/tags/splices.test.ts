import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { bufferSource } from '../../src-main/base/byte-source.ts';
import { difference } from '../../src-main/tags/edit/difference.ts';
import { spliced } from '../../src-main/tags/edit/splices.ts';
import { join, noise } from './builders.ts';
import { applySplices, journalBytes, undone } from './editing.ts';

const OPTIONS = { seed: 5, numRuns: 300 };
const FILE = join(noise(3000), Buffer.alloc(500), noise(2000));
const plans = fc
  .array(
    fc.record({
      gap: fc.oneof(fc.constant(0), fc.nat(700)),
      remove: fc.nat(60),
      insert: fc.uint8Array({ maxLength: 60 }),
    }),
    { maxLength: 7 },
  )
  .map((steps) => {
    let position = 0;
    return steps.map(({ gap, remove, insert }) => ({ offset: (position += gap + remove) - remove, remove, insert }));
  });

test('any range of a spliced view has the bytes of the spliced file', () => {
  fc.assert(
    fc.property(plans, fc.nat(6000), fc.nat(6000), (splices, offset, length) => {
      const expected = applySplices(FILE, splices);
      const view = spliced(bufferSource(FILE), splices);
      expect([view.size, view.read(offset, length).equals(expected.subarray(offset, offset + length))]).toEqual([
        expected.length,
        true,
      ]);
    }),
    OPTIONS,
  );
});

test('the inverse splices give the first bytes', () => {
  fc.assert(
    fc.property(plans, (splices) => undone(FILE, splices).equals(FILE)),
    OPTIONS,
  );
});

test('the difference of two buffers turns one into the other', () => {
  fc.assert(
    fc.property(plans, (splices) => {
      const after = applySplices(FILE, splices);
      return applySplices(FILE, difference(0, FILE, after)).equals(after);
    }),
    OPTIONS,
  );
});

test('the difference leaves out what only moves', () => {
  const cover = noise(100_000);
  expect(journalBytes(difference(0, join('a', cover, 'padding'), join('gain', cover, 'ding')))).toBeLessThan(20);
});
