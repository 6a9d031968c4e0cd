import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/files.ts';
import { STATUS_ON_SIGINT } from './behaviour.ts';
import { describePart, PARTS, RECORDS } from './describe.ts';
import { breaches } from './facts.ts';

const releases = readdirSync(RECORDS).map((name) => [name, JSON.parse(readFileSync(join(RECORDS, name), 'utf8'))]);

test.each(Object.keys(PARTS))('nothing of a release has changed: %s', async (part) => {
  const current = await describePart(part, ROOT);
  expect(releases.length).toBeGreaterThan(0);
  for (const [name, { [part]: released }] of releases) {
    // Windows ends a process outright, whatever the signal.
    if (process.platform === 'win32') delete released[STATUS_ON_SIGINT];
    expect(Object.keys(released).length, name).toBeGreaterThan(0);
    expect(breaches(released, current), name).toEqual([]);
  }
});
