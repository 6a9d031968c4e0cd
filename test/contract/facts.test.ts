import { expect, test } from 'vitest';
import { breaches } from './facts.ts';

test.each([
  ['a choice that is gone', { takes: ['a', 'b'] }, { takes: ['a'] }, 'no longer takes b'],
  ['a higher minimum', { min: 0 }, { min: 1 }, 'now takes nothing below 1'],
  ['a maximum where there was none', {}, { max: 9 }, 'now takes nothing above 9'],
  ['another default', { default: 'a' }, { default: 'b' }, 'had the default "a", and now has "b"'],
  ['an input that became required', {}, { requiredBy: 'scan' }, 'is now required'],
  ['a field that may now be null', { gives: ['number'] }, { gives: ['null', 'number'] }, 'now also gives null'],
  ['a field that may now be absent', { gives: ['"a"'] }, { gives: ['"a"', 'absent'] }, 'now also gives absent'],
  ['a number that may now be a word', { gives: ['number'] }, { gives: ['"a"', 'number'] }, 'now also gives "a"'],
  ['a warning that is gone', { gives: ['"a"', '"b"'] }, { gives: ['"a"'] }, 'no longer gives "b"'],
  ['another exit status', { is: 2 }, { is: 1 }, 'was 2, and is now 1'],
])('%s breaks the contract', (_, then, now, sentence) => {
  expect(breaches({ x: then }, { x: now })).toEqual([`x ${sentence}`]);
});

test('so do a missing name, and a new input that an old command requires', () => {
  expect(breaches({ scan: {}, x: {} }, { scan: {}, y: { requiredBy: 'scan' } })).toEqual([
    'x is missing',
    'y is new and required',
  ]);
});

test('additions keep it', () => {
  const released = { flag: { takes: ['a'], min: 0, max: 1, requiredBy: 'scan' }, warning: { gives: ['"a"'] } };
  const current = {
    flag: { takes: ['a', 'b'], min: -1, default: 'a' },
    warning: { gives: ['"a"', '"b"'] },
    watch: {},
    'watch argument 1': { requiredBy: 'watch' },
  };
  expect(breaches(released, current)).toEqual([]);
});
