import { basename, join } from 'node:path';
import { evengain, newFolder, type Bench } from './bench.ts';
import { album, convert, filesIn } from './corpus.ts';
import { median, printTable, race, ratio, run, runAll } from './timing.ts';

const PLAIN = "ffmpeg's plain transcode";

/** FLAC to FLAC with gain and the look-ahead limiter. */
export async function benchExport(bench: Bench): Promise<void> {
  const folder = await album(bench, 'FLAC');
  const scanned = newFolder(bench);
  await run(evengain(bench, ['scan', folder], scanned));
  const exportWith = (flags: string[], dataDir?: string) => () =>
    run(evengain(bench, ['export', folder, '--out', newFolder(bench), ...flags], dataDir));
  const times = await race(
    {
      'Export of a scanned album': exportWith([], scanned),
      '…with 12 dB of boost, so that the limiter works hard': exportWith(['--boost', '12'], scanned),
      'Export that must scan first': exportWith([]),
      [PLAIN]: () => {
        const out = newFolder(bench);
        return runAll(
          filesIn(folder).map((file) => convert(bench, '-i', file, join(out, basename(file)))),
          bench.jobs,
        );
      },
    },
    bench.rounds,
  );
  printTable('Export', [
    ['', 'Time', 'Against ffmpeg'],
    ...[...times].map(([name, seconds]) => [
      name,
      `${median(seconds).toFixed(2)} s`,
      `${ratio(times, name, PLAIN).toFixed(2)}×`,
    ]),
  ]);
}
