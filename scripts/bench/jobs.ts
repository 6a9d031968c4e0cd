// The steps of a user's work, as Evengain and rsgain do them.
import { execFileSync } from 'node:child_process';
import { cpSync, globSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onPath } from '../on-path.ts';
import { evengain, newFolder, type Bench } from './bench.ts';
import type { CommandLine } from './timing.ts';

const LONG_AGO = new Date('2020-01-01T00:00:00.123Z');
const NEW_TARGET_LUFS = -16;

export interface Step {
  name: string;
  command: CommandLine;
}

export function filesUnder(folder: string): string[] {
  const entries = globSync('**', { cwd: folder, withFileTypes: true });
  return entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name));
}

export function bytesUnder(folder: string): number {
  return filesUnder(folder).reduce((sum, path) => sum + statSync(path).size, 0);
}

/** Makes `copy` an untagged collection that has lain on the disk for years. */
export function resetCopy(original: string, copy: string): void {
  rmSync(copy, { recursive: true, force: true });
  cpSync(original, copy, { recursive: true });
  for (const path of filesUnder(copy)) utimesSync(path, LONG_AGO, LONG_AGO);
  // A program that syncs its writes would otherwise pay for the copying too.
  if (onPath('sync')) execFileSync('sync');
}

/** `settings` are lines of a preset. Without any it runs with its defaults, which write tags and take the sample peak. */
export function rsgainEasy(bench: Bench, folder: string, ...settings: string[]): CommandLine {
  const preset = join(newFolder(bench), 'preset.ini');
  writeFileSync(preset, ['[Global]', ...settings, ''].join('\n'));
  return ['rsgain', 'easy', '-q', '-m', String(bench.jobs), ...(settings.length > 0 ? ['-p', preset] : []), folder];
}

/** By program, each in the order in which its steps are to run on a fresh copy in `folder`. */
export function stepsOf(bench: Bench, folder: string, { scansFirst }: { scansFirst: boolean }): Record<string, Step[]> {
  const dataDir = newFolder(bench);
  const step = (name: string, ...args: string[]): Step => ({
    name,
    command: evengain(bench, [...args, '--jobs', String(bench.jobs)], dataDir),
  });
  const scan = { name: 'scan', command: rsgainEasy(bench, folder, 'TagMode=s') };
  return {
    Evengain: [
      ...(scansFirst ? [step('scan', 'scan', folder)] : []),
      step('apply', 'apply', folder),
      step('new target', 'apply', folder, `--target=${NEW_TARGET_LUFS}`),
      step('undo', 'undo'),
    ],
    ...(onPath('rsgain') && {
      rsgain: [
        ...(scansFirst ? [scan] : []),
        { name: 'apply', command: rsgainEasy(bench, folder) },
        { name: 'new target', command: rsgainEasy(bench, folder, `TargetLoudness=${NEW_TARGET_LUFS}`) },
      ],
    }),
  };
}

/** Bytes as a share of the collection's size. */
export function shareText(bytes: number, totalBytes: number): string {
  const share = bytes / totalBytes;
  return share < 0.1 ? `${(100 * share).toFixed(2)}%` : `${share.toFixed(2)}×`;
}

/** Joins the columns' cells into the rows of a table. */
export function rowsOf(columns: Map<string, Map<string, string>>): string[][] {
  const names = new Set([...columns.values()].flatMap((cells) => [...cells.keys()]));
  const rows = [...names].map((name) => [name, ...[...columns.values()].map((cells) => cells.get(name) ?? '')]);
  return [['', ...columns.keys()], ...rows];
}
