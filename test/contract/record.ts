// Records the contract of a release: npm run record-contract -- [BUILT CHECKOUT]
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describePart, PARTS, RECORDS } from './describe.ts';

const root = resolve(process.argv[2] ?? '.');
const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const path = join(RECORDS, `${version}.json`);
if (existsSync(path)) {
  console.error(`${path} exists, and a record is never changed. Give the new release its version first.`);
  process.exit(1);
}

const parts = [];
for (const part of Object.keys(PARTS)) {
  // With one line for each fact, two releases can be compared with diff.
  const lines = Object.entries(await describePart(part, root)).map(
    ([name, fact]) => `    ${JSON.stringify(name)}: ${JSON.stringify(fact)}`,
  );
  parts.push(`  "${part}": {\n${lines.join(',\n')}\n  }`);
}
writeFileSync(path, `{\n${parts.join(',\n')}\n}\n`);
console.log(path);
