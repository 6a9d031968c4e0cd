// Random sequences of all that happens to a collection. scripts/model-test.ts runs this file with other seeds and counts.
import * as fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { scratch } from '../support/files.ts';
import { lacks } from '../support/judges.ts';
import { undoEverything } from './commands.ts';
import { startJudge } from './judge.ts';
import { anyStep, take } from './steps.ts';
import { prepareWorld, World } from './world.ts';

const BRIEF = { seed: 1, count: 4, steps: 20, shrinkSeconds: 60, replay: null };
const options = { ...BRIEF, ...JSON.parse(process.env.EVENGAIN_MODEL_TEST ?? '{}') };

test.skipIf(lacks('mutagen', 'metaflac', 'mp3gain'))(
  'whatever happens to a collection, only gain changes, only where it is meant, and all of it can be undone',
  { timeout: process.env.EVENGAIN_MODEL_TEST ? 0 : undefined },
  async () => {
    const [root, judge] = [scratch(), startJudge()];
    onTestFinished(judge.close);
    await prepareWorld(root);
    const tally = { sequences: 0, steps: 0, written: 0, undone: 0 };
    let giveUpMs = Infinity;

    async function play(steps) {
      // Once the time for shrinking is over, no smaller sequence fails, and the smallest so far is reported.
      if (performance.now() > giveUpMs) return;
      const world = new World(root, judge, tally);
      try {
        await world.open();
        for (const step of steps) await take(world, step);
        await undoEverything(world);
      } catch (error) {
        giveUpMs = Math.min(giveUpMs, performance.now() + 1000 * options.shrinkSeconds);
        throw error;
      } finally {
        await world.engine?.close();
      }
      tally.sequences++;
      tally.steps += steps.length;
    }

    if (options.replay) return play(options.replay);
    const sequences = fc.noBias(fc.array(anyStep, { maxLength: options.steps, size: 'max' }));
    await fc.assert(fc.asyncProperty(sequences, play), { seed: options.seed, numRuns: options.count });
    if (process.env.EVENGAIN_MODEL_TEST) console.log(JSON.stringify({ seed: options.seed, ...tally }));
    expect(tally.undone).toBeGreaterThan(0);
  },
);
