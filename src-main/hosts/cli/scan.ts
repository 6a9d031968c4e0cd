import { dirname, relative } from 'node:path';
import type { Command } from 'commander';
import { toDb } from '../../../src-shared/decibels.ts';
import { Problem } from '../../../src-shared/problem.ts';
import type { ReportAlbum, ReportTrack, ScanReport } from '../../../src-shared/report.ts';
import { isWithin } from '../../base/paths.ts';
import { addSettingFlags, overridesOf } from './flags.ts';
import { sayLeftOut } from './left-out.ts';
import { markFailed, withEngine, type CommonFlags } from './session.ts';
import { print, printLines, say, sayOfFile } from './output.ts';
import { plural, printable, signed, tableLines } from './terminal-text.ts';

const HEADER = ['Loudness', 'Gain', 'True peak', 'Track'];

function rowOf(name: string, { loudness, gain, truePeak, limitedBy, warnings }: ReportTrack | ReportAlbum): string[] {
  const peakDb = toDb(truePeak ?? 0);
  const notes = warnings.map((warning) => {
    if (warning === 'clips') return `clips by ${Math.max(0.01, (gain ?? 0) + peakDb).toFixed(2)} dB`;
    if (warning === 'bitstream') return gain === null ? 'a bitstream, which gets no gain' : 'a bitstream';
    if (warning === 'streams') return 'the default of several streams';
    return warning === 'limited' ? `held back ${limitedBy.toFixed(2)} dB to avoid clipping` : warning.replace('-', ' ');
  });
  const label = notes.length > 0 ? `${name}  (${notes.join(', ')})` : name;
  return [`${signed(loudness)} LUFS`, `${signed(gain)} dB`, `${signed(peakDb)} dBTP`, label];
}

/** Empty for folders on different drives. */
function commonFolder(folders: string[]): string {
  let common = folders[0] ?? '';
  while (!folders.every((folder) => isWithin(folder, common))) {
    if (dirname(common) === common) return '';
    common = dirname(common);
  }
  return common;
}

function* tableOf({ tracks, albums }: ScanReport): Generator<string[]> {
  const albumById = new Map<number | null, ReportAlbum>(albums.map((album) => [album.id, album]));
  const measured = tracks.filter((track) => track.status === 'ok');
  for (const group of Map.groupBy(measured, (track) => track.albumId ?? dirname(track.path)).values()) {
    const album = albumById.get(group[0]?.albumId ?? null);
    const folder = commonFolder(group.map(({ path }) => dirname(path)));
    const name = [album?.artist, album?.title].filter(Boolean).join(' - ');
    const nameOf = ({ path }: ReportTrack): string => (folder === '' ? path : relative(folder, path));
    const rows = [
      HEADER,
      ...group.map((track) => rowOf(nameOf(track), track)),
      ...(album ? [rowOf('Album', album)] : []),
    ];
    const missing = (album?.missing ?? []).map((path) => printable(`  Incomplete without ${path}`));
    yield [
      printable(name ? `${name}  (${folder})` : folder),
      ...tableLines(rows).map((line) => `  ${line}`),
      ...missing,
      '',
    ];
  }
}

function summaryOf({ tracks, leftOut }: ScanReport): string {
  if (tracks.length === 0)
    return leftOut.length > 0 ? 'No other audio files were found.' : 'No audio files were found.';
  const measured = tracks.filter((track) => track.status === 'ok');
  const inAlbums = measured.filter((track) => track.albumId !== null);
  const albums = plural(new Set(inAlbums.map((track) => track.albumId)).size, 'album');
  const loose = measured.length - inAlbums.length;
  const parts = [loose === 0 ? `${plural(inAlbums.length, 'track')} in ${albums}` : plural(measured.length, 'track')];
  const counts = {
    [`in ${albums}`]: loose === 0 ? 0 : inAlbums.length,
    'measured earlier': measured.filter((track) => track.cached).length,
    failed: tracks.length - measured.length,
    'left out': leftOut.length,
  };
  for (const [what, count] of Object.entries(counts))
    if (count > 0) parts.push(`${count.toLocaleString('en')} ${what}`);
  return `${parts.join(', ')}. No file was changed.`;
}

async function scan(paths: string[], flags: CommonFlags & { csv?: boolean; remeasure?: boolean }): Promise<void> {
  if (flags.csv && flags.json) throw new Problem('usage', '--csv cannot be used with --json.');
  const args = { selection: { paths }, settings: overridesOf(flags), remeasure: flags.remeasure };
  const report = await withEngine(flags, (engine, signal) => engine.call('scan', args, signal), { willScan: true });
  if (flags.json || flags.csv) {
    const { csvText, jsonText } = await import('../../engine/report-text.ts');
    await print(flags.json ? jsonText(report) : csvText(report));
  } else for (const lines of tableOf(report)) await printLines(lines);
  for (const { path, error } of report.tracks) {
    if (error === null) continue;
    sayOfFile(path, error);
    markFailed();
  }
  if (!flags.json) sayLeftOut(report.leftOut);
  if (!flags.json && !flags.csv) say(summaryOf(report));
}

export function addScanCommand(program: Command): void {
  const command = program
    .command('scan')
    .description('index and measure; never writes to the music')
    .argument('<path...>', 'files, or folders taken recursively')
    .option('--csv', 'print one CSV row for each track')
    .option('--remeasure', 'decode these files again, whatever is stored');
  addSettingFlags(command).action((paths: string[]) => scan(paths, command.optsWithGlobals()));
}
