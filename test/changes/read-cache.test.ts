import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { bufferSource } from '../../src-main/base/byte-source.ts';
import { digest, overwrittenDigest } from '../../src-main/base/digest.ts';
import { ReadCache } from '../../src-main/base/read-cache.ts';

const OPTIONS = { seed: 1, numRuns: 200 };
const BYTES = Buffer.from(Array.from({ length: 100_000 }, (_, i) => Math.imul(i, 2654435761) >>> 24));

test("a cache gives the file's bytes for any sequence of reads, and fetches none of them twice", () => {
  const request = fc.tuple(fc.nat(BYTES.length + 10), fc.oneof(fc.nat(300), fc.nat(30_000)), fc.boolean());
  const property = fc.property(fc.array(request, { maxLength: 60, size: 'max' }), (requests) => {
    const plain = bufferSource(BYTES);
    const fetched = new Uint8Array(BYTES.length);
    const readInto = (target, offset) => {
      expect(fetched.subarray(offset, offset + target.length).includes(1)).toBe(false);
      fetched.fill(1, offset, offset + target.length);
      return plain.readInto(target, offset);
    };
    const cache = new ReadCache();
    const file = cache.over({ ...plain, readInto }, { keepsAll: true });
    for (const [offset, length, isRun] of requests) {
      const target = Buffer.alloc(length);
      const bytes = isRun ? target.subarray(0, file.readInto(target, offset)) : file.read(offset, length);
      expect(bytes.equals(BYTES.subarray(offset, offset + length))).toBe(true);
    }
    expect(cache.heldBytes).toBe(fetched.reduce((sum, flag) => sum + flag, 0));
  });
  fc.assert(property, OPTIONS);
});

test('a digest that is carried across an overwrite is the one that OpenSSL gives for the new bytes', () => {
  const property = fc.property(fc.nat(BYTES.length), fc.nat(), fc.uint8Array({ maxLength: 70 }), (size, at, bytes) => {
    const after = bytes.subarray(0, size);
    const offset = at % (size - after.length + 1);
    const [old, changed] = [BYTES.subarray(0, size), Buffer.from(BYTES.subarray(0, size))];
    changed.set(after, offset);
    const patch = { offset, before: old.subarray(offset, offset + after.length), after };
    expect(overwrittenDigest(digest([old]), size, patch)).toBe(digest([changed]));
  });
  fc.assert(property, OPTIONS);
});
