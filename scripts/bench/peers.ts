import { cpSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { onPath } from '../on-path.ts';
import { evengain, newFolder, type Bench } from './bench.ts';
import { album, cached, convert, filesIn, secondsOfCdAudio } from './corpus.ts';
import { median, printTable, race, ratio, run, runAll, type CommandLine } from './timing.ts';

const SELF = 'Evengain';
const FLOOR = 'ffmpeg decoding alone';

/** Single-threaded peers, with the flags that make them measure an album and write nothing. */
const SERIAL_PEERS: { command: CommandLine; only?: string; findsTruePeak?: boolean }[] = [
  { command: ['loudgain', '-a', '-q', '-s', 's'], findsTruePeak: true },
  { command: ['metaflac', '--scan-replay-gain'], only: 'FLAC' },
  { command: ['mp3gain', '-s', 's', '-q', '-o'], only: 'MP3' },
  { command: ['vorbisgain', '-a', '-d', '-q'], only: 'Vorbis' },
];

/** Deals the files, largest first, into lists of about equal size: the best case for a peer without threads. */
function shares(files: string[], count: number): string[][] {
  const hands = Array.from({ length: count }, () => ({ bytes: 0, files: [] as string[] }));
  for (const file of files) {
    const hand = hands.reduce((least, other) => (other.bytes < least.bytes ? other : least));
    hand.files.push(file);
    hand.bytes += statSync(file).size;
  }
  return hands.map((hand) => hand.files).filter((hand) => hand.length > 0);
}

/** rsgain gives each folder to one thread, so it gets the album dealt into as many folders as there are jobs. */
function rsgainRuns(bench: Bench, files: string[]): Record<string, () => Promise<void>> {
  if (!onPath('rsgain')) return {};
  const [dealt, presets] = [newFolder(bench), newFolder(bench)];
  shares(files, bench.jobs).forEach((hand, index) =>
    hand.forEach((file) => cpSync(file, join(dealt, `${index}`, basename(file)))),
  );
  const runOf = (truePeak: boolean): (() => Promise<void>) => {
    const preset = join(presets, `${truePeak}.ini`);
    writeFileSync(preset, `[Global]\nTagMode=s\nAlbum=true\nTruePeak=${truePeak}\n`);
    return () => run(['rsgain', 'easy', '-q', '-m', String(bench.jobs), '-p', preset, dealt]);
  };
  return { ...(bench.truePeak && { 'rsgain, true peak': runOf(true) }), 'rsgain, sample peak': runOf(false) };
}

function contestants(bench: Bench, format: string, folder: string): Record<string, () => Promise<void>> {
  const files = filesIn(folder);
  const scan = (jobs: number): CommandLine => evengain(bench, ['scan', folder, '--jobs', String(jobs)]);
  const decodes = files.map((file) => convert(bench, '-threads', '1', '-i', file, '-vn', '-f', 'null', '-'));
  const peers = SERIAL_PEERS.filter(
    ({ command, only = format, findsTruePeak }) =>
      only === format && (bench.truePeak || !findsTruePeak) && onPath(command[0]),
  );
  return {
    [SELF]: () => run(scan(bench.jobs)),
    ...rsgainRuns(bench, files),
    ...Object.fromEntries(
      peers.map(({ command }) => [
        command[0],
        () =>
          runAll(
            shares(files, bench.jobs).map((hand) => [...command, ...hand]),
            bench.jobs,
          ),
      ]),
    ),
    ...(onPath('taskset') && { 'Evengain on one core': () => run(['taskset', '-c', '0', ...scan(1)]) }),
    [FLOOR]: () => runAll(decodes, bench.jobs),
  };
}

async function silenceAgainstMusic(bench: Bench): Promise<void> {
  const music = await album(bench, 'WAV');
  // A second of music comes first, which leaves the filters ringing down towards numbers that processors are slow at.
  const silence = await cached(bench, 'silence', (folder) =>
    runAll(
      filesIn(music).map((file) =>
        convert(bench, '-i', file, '-af', "volume=0:enable='gt(t,1)'", join(folder, basename(file))),
      ),
      bench.jobs,
    ),
  );
  const scanOf = (folder: string) => () => run(evengain(bench, ['scan', folder]));
  const times = await race({ silence: scanOf(silence), music: scanOf(music) }, bench.rounds);
  console.log(`\nDigital silence takes ${ratio(times, 'silence', 'music').toFixed(2)}× the time of music.`);
}

/** A cold scan against the other scanners. */
export async function benchPeers(bench: Bench): Promise<void> {
  const results: Map<string, number[]>[] = [];
  for (const format of bench.formats)
    results.push(await race(contestants(bench, format, await album(bench, format)), bench.rounds));
  const cell = (times: Map<string, number[]>, name: string): string => {
    if (!times.has(name)) return '';
    const seconds = `${median(times.get(name) ?? []).toFixed(2)} s`;
    if (name === SELF) return seconds;
    return `${seconds} (${(name === FLOOR ? ratio(times, SELF, name) : ratio(times, name, SELF)).toFixed(2)}×)`;
  };
  const masters = filesIn(await album(bench, 'WAV'));
  const minutes = masters.reduce((sum, file) => sum + secondsOfCdAudio(file), 0) / 60;
  const names = new Set(results.flatMap((times) => [...times.keys()]));
  printTable(`A cold scan of ${masters.length} tracks, ${minutes.toFixed(0)} minutes`, [
    ['', ...bench.formats],
    ...[...names].map((name) => [name, ...results.map((times) => cell(times, name))]),
  ]);
  console.log(`\nIn brackets: how many times as fast Evengain is; for ffmpeg, how many times its time Evengain takes.`);
  if (bench.formats.includes('WAV')) await silenceAgainstMusic(bench);
}
