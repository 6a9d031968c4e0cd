// An imitation of macOS 13 and later, where a downloaded app's first open for writing adds an attribute to the file.

import { fchmodSync, fstatSync, readFileSync, statSync, utimesSync, writeSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { sha256 } from '../support/files.ts';
import { replacing } from './reading.ts';
import { ROUTES } from './system-calls.ts';
import { only, workshop } from './workshop.ts';

/** The file's modification time is a whole second, so that it can be put back exactly. */
async function measured(fixture) {
  const shop = workshop();
  const path = shop.add(fixture);
  utimesSync(path, 1e9, 1e9);
  await shop.scan();
  // The change time has to move by at least one tick of the kernel's clock.
  await setTimeout(20);
  return { shop, path };
}

function onOpenForWriting(path, act, work) {
  const open = (real, opened, flags, ...rest) => {
    const descriptor = real(opened, flags, ...rest);
    if (opened === path && flags === 'r+') act(descriptor);
    return descriptor;
  };
  return replacing('openSync', open, work);
}

const addAttribute = (descriptor) => fchmodSync(descriptor, fstatSync(descriptor).mode);

function pretend(platform) {
  const real = Object.getOwnPropertyDescriptor(process, 'platform');
  Object.defineProperty(process, 'platform', { value: platform });
  onTestFinished(() => void Object.defineProperty(process, 'platform', real));
}

test.each(Object.keys(ROUTES))(
  'a write %s and its undo succeed although opening moves the change time',
  async (route) => {
    const { shop, path } = await measured(ROUTES[route].fixture);
    const original = sha256(path);
    await onOpenForWriting(path, addAttribute, async () => {
      expect(only(await shop.apply(path, ROUTES[route].options)).result).toBe('written');
      expect(only(await shop.undo()).result).toBe('written');
    });
    expect(sha256(path)).toBe(original);
  },
);

describe.each([process.platform, 'darwin'])('by the rule for %s', (platform) => {
  const applyWith = (shop, path, act) =>
    onOpenForWriting(
      path,
      (descriptor) => {
        pretend(platform);
        act(descriptor);
      },
      shop.apply,
    );

  test('a new attribute is no change', async () => {
    const { shop, path } = await measured('mp3_v23.mp3');
    expect(only(await applyWith(shop, path, addAttribute)).result).toBe('written');
  });

  test.each([
    ['audio', false, (path) => statSync(path).size - 1000],
    ['title, and puts the time back', true, (path) => readFileSync(path).indexOf('TIT2') + 14],
  ])('a program that changes the %s at that moment keeps its version', async (_, restoresTime, offsetIn) => {
    const { shop, path } = await measured('mp3_v23.mp3');
    let theirs;
    const result = await applyWith(shop, path, (descriptor) => {
      writeSync(descriptor, 'XY', offsetIn(path));
      if (restoresTime) utimesSync(path, 1e9, 1e9);
      theirs = sha256(path);
    });
    expect([only(result).reason, sha256(path)]).toEqual([expect.stringMatching(/Another program/), theirs]);
  });
});
