import { join } from 'node:path';
import { onPath } from '../on-path.ts';
import { evengain, type Bench } from './bench.ts';
import { fourAlbums, SHORT_FILES, shortFiles } from './collections.ts';
import { resetCopy, rowsOf, rsgainEasy } from './jobs.ts';
import { median, printTable, race, ratio, run } from './timing.ts';

const SELF = 'Evengain';
const LEGEND = '\nIn brackets: how many times as fast Evengain is.';

/** Each program measures a fresh copy of the collection and writes its tags. */
async function raceToTag(bench: Bench, collection: string, withTruePeak: boolean): Promise<Map<string, string>> {
  const copy = join(bench.scratchDir, 'collection');
  const peers = {
    'rsgain, default': () => run(rsgainEasy(bench, copy)),
    ...(withTruePeak && { 'rsgain, true peak': () => run(rsgainEasy(bench, copy, 'TruePeak=true')) }),
  };
  const apply = (): Promise<void> => run(evengain(bench, ['apply', copy, '--jobs', String(bench.jobs)]));
  const contestants = { [SELF]: apply, ...(onPath('rsgain') && peers) };
  const times = await race(contestants, bench.rounds, () => resetCopy(collection, copy));
  return new Map(
    [...times].map(([name, seconds]) => {
      const against = name === SELF ? '' : ` (${ratio(times, name, SELF).toFixed(2)}×)`;
      return [name, `${median(seconds).toFixed(2)} s${against}`];
    }),
  );
}

export async function benchWholeJob(bench: Bench): Promise<void> {
  const columns = new Map<string, Map<string, string>>();
  for (const format of bench.formats.filter((name) => name !== 'WAV'))
    columns.set(format, await raceToTag(bench, await fourAlbums(bench, format), bench.truePeak));
  printTable('Measuring and tagging three hours in four albums', rowsOf(columns));
  console.log(LEGEND);
}

export async function benchShortFiles(bench: Bench): Promise<void> {
  const cells = await raceToTag(bench, await shortFiles(bench), false);
  const { count, seconds } = SHORT_FILES;
  printTable(`Measuring and tagging ${count} files of ${seconds} seconds`, rowsOf(new Map([['MP3', cells]])));
  console.log(LEGEND);
}
