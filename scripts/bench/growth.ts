import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { openEngine, type Engine } from '../../src-main/engine/engine.ts';
import { evengain, newFolder, type Bench } from './bench.ts';
import { album, cached, convert, filesIn, secondsOfCdAudio } from './corpus.ts';
import { buildLists, largeLibrary } from './large-library.ts';
import { blockText, probedRun } from './probed-run.ts';
import { median, printTable, race, ratio, run } from './timing.ts';

const SIZES = [10_000, 100_000];

const BARE_WALK = `
  const { readdirSync, statSync } = require('node:fs');
  (function walk(folder) {
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      const path = folder + '/' + entry.name;
      if (entry.isDirectory()) walk(path);
      else statSync(path);
    }
  })(process.argv[1]);`;

function inLibrary<T>(dataDir: string, use: (database: Sqlite.Database) => T): T {
  const database = new Sqlite(join(dataDir, 'library.sqlite'));
  try {
    return use(database);
  } finally {
    database.close();
  }
}

/** The stored histograms of the corpus's songs, cut or repeated to four minutes. */
async function fourMinuteHistograms(bench: Bench): Promise<Buffer[]> {
  const songs = filesIn(await album(bench, 'WAV'));
  const folder = await cached(bench, 'four-minutes', async (target) => {
    for (const [index, song] of songs.entries()) {
      await run(convert(bench, '-stream_loop', '1', '-i', song, '-t', '240', join(target, `${index}.flac`)));
    }
  });
  const dataDir = newFolder(bench);
  await run(evengain(bench, ['scan', folder], dataDir));
  return inLibrary(dataDir, (database) => database.prepare<[], Buffer>('SELECT packed FROM histograms').pluck().all());
}

/** With the app's lists built, and each track's histograms swapped for those of a real four-minute song. */
async function kilobytesPerTrack(dataDir: string, tracks: number, histograms: Buffer[]): Promise<number> {
  await buildLists(dataDir);
  return inLibrary(dataDir, (database) => {
    const insert = database.prepare('INSERT INTO histograms VALUES (?, ?)');
    database.exec('BEGIN; DELETE FROM histograms');
    for (const id of database.prepare<[], number>('SELECT id FROM measurements ORDER BY id').pluck().all()) {
      insert.run(id, histograms[id % histograms.length]);
    }
    const pragma = (name: string): number => database.pragma(name, { simple: true }) as number;
    const bytes = pragma('page_count') * pragma('page_size');
    database.exec('ROLLBACK');
    return bytes / 1000 / tracks;
  });
}

async function rescanInApp(engine: Engine): Promise<void> {
  await engine.call('folders.rescan', {});
  while ((await engine.call('activities.list', {})).length > 0) await setTimeout(10);
}

async function atSize(bench: Bench, tracks: number, histograms: Buffer[]): Promise<Record<string, string>> {
  const folder = await largeLibrary(bench, tracks);
  const dataDir = newFolder(bench);
  const scan = evengain(bench, ['scan', folder], dataDir);
  const cold = await probedRun(bench, scan);
  const warm = await probedRun(bench, scan);
  const engine = await openEngine({ dataDir, keepUp: false });
  const times = await race(
    {
      app: () => rescanInApp(engine),
      command: () => run(scan),
      walk: () => run([process.execPath, '-e', BARE_WALK, folder]),
    },
    bench.rounds,
  ).finally(() => engine.close());
  const againstWalk = (name: string): string =>
    `${median(times.get(name) ?? []).toFixed(2)} s (${ratio(times, name, 'walk').toFixed(1)}× a bare walk and stat)`;
  return {
    'First scan': `${cold.seconds.toFixed(1)} s (${((cold.seconds * 1000) / tracks).toFixed(2)} ms a track)`,
    'Unchanged rescan in the app': againstWalk('app'),
    'Unchanged `scan --json`': againstWalk('command'),
    'Peak memory': `${Math.max(cold.peakMegabytes, warm.peakMegabytes).toFixed(0)} MB`,
    'Longest block of the main thread': blockText(cold, warm),
    'Database, for a four-minute track': `${(await kilobytesPerTrack(dataDir, tracks, histograms)).toFixed(1)} KB`,
  };
}

async function longFileAgainstSong(bench: Bench): Promise<void> {
  const [song = ''] = filesIn(await album(bench, 'MP3'));
  const [master = ''] = filesIn(await album(bench, 'WAV'));
  const loops = String(Math.ceil(36_000 / secondsOfCdAudio(master)) * 2);
  const long = await cached(bench, 'ten-hours', (folder) =>
    run(convert(bench, '-stream_loop', loops, '-i', song, '-t', '36000', '-c', 'copy', join(folder, 'long.mp3'))),
  );
  const megabytes = async (path: string): Promise<string> =>
    (await probedRun(bench, evengain(bench, ['scan', '--album-by', 'none', path]))).peakMegabytes.toFixed(0);
  console.log(
    `\nPeak memory is ${await megabytes(song)} MB for one song, and ${await megabytes(long)} MB for a ten-hour MP3.`,
  );
}

/** How time, memory and the database grow with the library. */
export async function benchGrowth(bench: Bench): Promise<void> {
  const histograms = await fourMinuteHistograms(bench);
  const columns: Record<string, string>[] = [];
  for (const tracks of SIZES) columns.push(await atSize(bench, tracks, histograms));
  printTable('Growth', [
    ['', ...SIZES.map((tracks) => `${tracks.toLocaleString('en')} tracks`)],
    ...Object.keys(columns[0] ?? {}).map((name) => [name, ...columns.map((column) => column[name] ?? '')]),
  ]);
  await longFileAgainstSong(bench);
}
