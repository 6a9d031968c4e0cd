import { dirname, join, resolve } from 'node:path';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { outputNames } from '../../src-main/export/output-names.ts';

const out = resolve('/out');

function named(places, portable = false) {
  const files = places.map((place) => ({ path: resolve('/in', place), place: join(place) }));
  const names = outputNames(files, { out, extension: '.flac', portable });
  return names.map((name) => name.slice(out.length + 1).replaceAll('\\', '/'));
}

test('rivals for a name are told apart by their format, and the copy of the same format keeps it', () => {
  expect(named(['a.mp3', 'a.flac', 'a.wav', 'a (mp3).ogg'])).toEqual([
    'a (2).flac',
    'a.flac',
    'a (wav).flac',
    'a (mp3).flac',
  ]);
});

test('names that differ only in case or in Unicode form are rivals', () => {
  expect(named(['A/É.flac', 'a/e\u0301.flac'])).toEqual(['A/É.flac', 'a/e\u0301 (2).flac']);
});

test("a copy does not take a folder's name, and a dot in a title is no extension", () => {
  expect(named(['x.mp3', 'x.flac/01. Intro'])).toEqual(['x (mp3).flac', 'x.flac/01. Intro.flac']);
});

test('for FAT, the characters and names that it refuses are replaced', () => {
  expect(named(['R.E.M./Why?.mp3', 'aux.mp3', 'a*.mp3', 'a|.mp3'], true)).toEqual([
    'R.E.M_/Why_.flac',
    'aux_.flac',
    'a_.flac',
    'a_ (mp3).flac',
  ]);
});

test('no two copies share a name or pass 255 bytes, and the order of the originals does not matter', () => {
  const part = fc.constantFrom(
    'a',
    'A',
    'a (2)',
    'a (wv)',
    'ß',
    'SS',
    'a.flac',
    '語'.repeat(84),
    `${'語'.repeat(83)}xyz`,
  );
  const place = fc
    .tuple(fc.array(part, { minLength: 1, maxLength: 2 }), fc.constantFrom('.wv', '.WV', '.flac'))
    .map(([parts, extension]) => parts.join('/') + extension);
  const holds = (places) => {
    const names = named(places);
    const folded = names.map((name) => name.toUpperCase());
    expect(new Set(folded).size).toBe(places.length);
    expect(folded.filter((name) => folded.includes(dirname(name)))).toEqual([]);
    for (const name of names) expect(Buffer.byteLength(name.split('/').at(-1))).toBeLessThanOrEqual(255);
    expect(named(places.toReversed())).toEqual(names.toReversed());
  };
  fc.assert(fc.property(fc.uniqueArray(place, { maxLength: 20 }), holds), { seed: 3, numRuns: 100 });
});
