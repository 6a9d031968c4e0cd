// Runs test/model at length: random changes, undos, moves, copies and other taggers' edits, against a model.
// Usage: node scripts/model-test.ts [--seed N] [--count 200] [--steps 40] [--shrink-seconds 120] [--replay JSON]
// A failure prints the shortest failing sequence that was found, which --replay runs alone.
import { spawnSync } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { packageRoot } from '../src-main/base/installation.ts';

const { values: flags } = parseArgs({
  options: {
    seed: { type: 'string', default: String(randomInt(1, 2 ** 31)) },
    count: { type: 'string', default: '200' },
    steps: { type: 'string', default: '40' },
    'shrink-seconds': { type: 'string', default: '120' },
    replay: { type: 'string', default: 'null' },
  },
});

function wholeNumber(name: keyof typeof flags): number {
  if (!/^[1-9]\d*$/.test(flags[name])) throw new Error(`--${name} takes a whole number of 1 or more.`);
  return Number(flags[name]);
}

const options = {
  seed: wholeNumber('seed'),
  count: wholeNumber('count'),
  steps: wholeNumber('steps'),
  shrinkSeconds: wholeNumber('shrink-seconds'),
  replay: JSON.parse(flags.replay) as unknown,
};
console.log(`Seed ${options.seed}`);

const vitest = join(packageRoot, 'node_modules', 'vitest', 'vitest.mjs');
const { status } = spawnSync(process.execPath, [vitest, 'run', 'test/model', '--disable-console-intercept'], {
  cwd: packageRoot,
  stdio: 'inherit',
  // Without its judges the test would be skipped, and the run would look like a success.
  env: { ...process.env, EVENGAIN_MODEL_TEST: JSON.stringify(options), EVENGAIN_REQUIRE_JUDGES: '1' },
});
process.exitCode = status ?? 1;
