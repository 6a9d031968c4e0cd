import { basename, dirname } from 'node:path';
import type { Command } from 'commander';
import { toDb } from '../../../src-shared/decibels.ts';
import { Problem } from '../../../src-shared/problem.ts';
import type { ReportAlbum, ReportTrack, ScanReport } from '../../../src-shared/report.ts';
import { addSettingFlags, overridesOf } from './flags.ts';
import { markFailed, withEngine, type CommonFlags } from './session.ts';
import { print, printLines, say, sayOfFile } from './output.ts';
import { plural, printable, signed, tableLines } from './terminal-text.ts';

const HEADER = ['Loudness', 'Gain', 'True peak', 'Track'];

function rowOf(name: string, { loudness, gain, truePeak, limitedBy, warnings }: ReportTrack | ReportAlbum): string[] {
  const peakDb = toDb(truePeak ?? 0);
  const notes = warnings.map((warning) => {
    if (warning === 'clips') return `clips by ${Math.max(0.01, (gain ?? 0) + peakDb).toFixed(2)} dB`;
    return warning === 'limited' ? `held back ${limitedBy.toFixed(2)} dB to avoid clipping` : warning.replace('-', ' ');
  });
  const label = notes.length > 0 ? `${name}  (${notes.join(', ')})` : name;
  return [`${signed(loudness)} LUFS`, `${signed(gain)} dB`, `${signed(peakDb)} dBTP`, label];
}

function* tableOf({ tracks, albums }: ScanReport): Generator<string[]> {
  const albumById = new Map<number | null, ReportAlbum>(albums.map((album) => [album.id, album]));
  const measured = tracks.filter((track) => track.status === 'ok');
  for (const group of Map.groupBy(measured, (track) => track.albumId ?? dirname(track.path)).values()) {
    const album = albumById.get(group[0]?.albumId ?? null);
    const folder = dirname(group[0]?.path ?? '');
    const name = [album?.artist, album?.title].filter(Boolean).join(' - ');
    const nameOf = ({ path }: ReportTrack): string => (dirname(path) === folder ? basename(path) : path);
    const rows = [
      HEADER,
      ...group.map((track) => rowOf(nameOf(track), track)),
      ...(album ? [rowOf('Album', album)] : []),
    ];
    yield [printable(name ? `${name}  (${folder})` : folder), ...tableLines(rows).map((line) => `  ${line}`), ''];
  }
}

function summaryOf({ tracks, albums }: ScanReport): string {
  if (tracks.length === 0) return 'No audio files were found.';
  const failed = tracks.filter((track) => track.status === 'failed').length;
  const cached = tracks.filter((track) => track.cached).length;
  const parts = [`${plural(tracks.length - failed, 'track')} in ${plural(albums.length, 'album')}`];
  if (cached > 0) parts.push(`${cached} measured earlier`);
  if (failed > 0) parts.push(`${failed} failed`);
  return `${parts.join(', ')}. No file was changed.`;
}

async function scan(paths: string[], flags: CommonFlags & { csv?: boolean }): Promise<void> {
  if (flags.csv && flags.json) throw new Problem('usage', '--csv cannot be used with --json.');
  const args = { selection: { paths }, settings: overridesOf(flags) };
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
  if (!flags.json && !flags.csv) say(summaryOf(report));
}

export function addScanCommand(program: Command): void {
  const command = program
    .command('scan')
    .description('index and measure; never writes to the music')
    .argument('<path...>', 'files, or folders taken recursively')
    .option('--csv', 'print one CSV row for each track');
  addSettingFlags(command).action((paths: string[]) => scan(paths, command.optsWithGlobals()));
}
