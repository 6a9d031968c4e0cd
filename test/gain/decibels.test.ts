import { expect, test } from 'vitest';
import { roundTo } from '../../src-shared/decibels.ts';

test('a half is rounded away from zero on either side, and zero has no sign', () => {
  expect([8.15, -8.15, 0.25, -0.25, -0.04, -0].map((value) => roundTo(value, 1))).toEqual([8.2, -8.2, 0.3, -0.3, 0, 0]);
});
