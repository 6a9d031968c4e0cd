import { join } from 'node:path';
import { behaviourFacts } from './behaviour.ts';
import type { Facts } from './facts.ts';
import { flagFacts } from './flags.ts';
import { argumentFacts } from './route-arguments.ts';
import { resultFacts } from './route-results.ts';

/** One file for each release. None is ever edited. */
export const RECORDS = join(import.meta.dirname, '..', 'fixtures', 'contract');

export const PARTS = { flags: flagFacts, arguments: argumentFacts, results: resultFacts, behaviour: behaviourFacts };

/** One part of the contract of a built checkout, as it reads back from a record. */
export async function describePart(part, root): Promise<Facts> {
  return JSON.parse(JSON.stringify(await PARTS[part](root)));
}
