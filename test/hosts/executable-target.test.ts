import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { executableTarget } from '../../scripts/package/executable-target.js';
import { ROOT } from '../support/files.ts';

const PREBUILDS = join(ROOT, 'node_modules', 'better-sqlite3', 'prebuilds');

test.each(readdirSync(PREBUILDS))("better-sqlite3's %s is known by its header", (name) => {
  expect(executableTarget(readFileSync(join(PREBUILDS, name)))).toBe(basename(name, '.node').replace('musl', ''));
});

test.each(['', 'MZ'.padEnd(200, '~'), '<html>Not found</html>'.repeat(9)])(
  'other bytes are for no platform',
  (text) => {
    expect(executableTarget(Buffer.from(text))).toBe('unknown-unknown');
  },
);
