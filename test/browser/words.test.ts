import { expect, test } from 'vitest';
import { indexAfterKey } from '../../src-renderer/lists/list-keys.ts';
import { activityTitle, isStandingBack, progressText } from '../../src-renderer/shell/activity-words.ts';
import {
  amountText,
  clockText,
  counted,
  gainText,
  peakText,
  sizeText,
  spanText,
} from '../../src-renderer/text/numbers.ts';
import { baseName, parentOf } from '../../src-renderer/text/paths.ts';

test('figures carry a sign and a unit, never read as minus zero, and show a dash where there is none', () => {
  expect([5, -6.48, -0.01, null].map((db) => gainText(db))).toEqual([
    '+5.0\u00a0dB',
    '−6.5\u00a0dB',
    '0.0\u00a0dB',
    '–',
  ]);
  expect([0.5, 0].map(peakText)).toEqual(['−6.0\u00a0dB', '–']);
  expect([0.02, 0.003, 0].map(amountText)).toEqual(['0.02\u00a0dB', '0.01\u00a0dB', '0.00\u00a0dB']);
  expect([1, 1204].map((count) => counted(count, 'track'))).toEqual(['1 track', '1,204 tracks']);
});

test('times carry over into the next unit', () => {
  expect([7, 59.6, 3599.7, 3765].map(clockText)).toEqual(['0:07', '1:00', '1:00:00', '1:02:45']);
  expect([0.2, 2880, 10_800, 1_036_800].map(spanText)).toEqual(['1 second', '48 minutes', '3 hours', '12 days']);
});

test('paths of any platform are split', () => {
  expect(['/music/a/', 'C:\\Music\\b.mp3', '/'].map(baseName)).toEqual(['a', 'b.mp3', '/']);
  expect(baseName(parentOf('C:\\a.mp3\\a.mp3'))).toBe('a.mp3');
});

test('keys move through a grid without leaving it, and a table leaves Left and Right to the player', () => {
  const grid = { total: 10, perRow: 4, rowsInView: 3 };
  const keys = ['ArrowUp', 'ArrowDown', 'ArrowLeft', 'PageDown', 'Home', 'x'];
  expect(keys.map((key) => indexAfterKey(key, 2, grid))).toEqual([2, 6, 1, 9, 0, null]);
  expect(indexAfterKey('ArrowLeft', 2, { ...grid, perRow: 1 })).toBeNull();
});

test('a size carries over into the next unit', () => {
  expect([900, 640_000, 999_700, 2_440_000_000].map(sizeText)).toEqual(
    ['0.9 kB', '640 kB', '1.0 MB', '2.4 GB'].map((text) => text.replace(' ', '\u00a0')),
  );
});

test('an activity says how far listing has come, and which of two scans is waiting', () => {
  const scan = { id: 1, kind: 'scan', phase: 'finding', automatic: false, done: 0, total: 1200, failed: 0 };
  expect([activityTitle(scan), progressText(scan)]).toEqual(['Finding music', '1,200 files found']);
  expect(progressText({ ...scan, done: 300 })).toBe('300 of 1,200 listed');
  const scans = [1, 2].map((id) => ({ ...scan, id, phase: 'measuring' }));
  expect(scans.map((one) => isStandingBack(one, scans))).toEqual([true, false]);
});
