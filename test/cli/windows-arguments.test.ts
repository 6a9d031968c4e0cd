import { mkdirSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { Command } from 'commander';
import { expect, test } from 'vitest';
import { mendWindowsArguments } from '../../src-main/hosts/cli/windows-arguments.ts';
import { scratch } from '../support/files.ts';

const music = scratch();
for (const name of ['A [1999]/1.flac', 'A [1999]/2.FLAC', 'A [1999]/._1.flac', 'A [1999]/1xflac', 'B/10.flac']) {
  mkdirSync(dirname(join(music, name)), { recursive: true });
  writeFileSync(join(music, name), '');
}

/** What the action of a command with this argument gets. */
function received(argument, ...args) {
  let result;
  new Command()
    .argument(argument)
    .option('--out <dir>')
    .option('--exclude <glob>')
    .hook('preAction', (_, command) => mendWindowsArguments(command))
    .action((given, flags) => void (result = { given, ...flags }))
    .parse(args, { from: 'user' });
  return result;
}

test.for([
  ['A [1999]/*.flac', ['A [1999]/1.flac', 'A [1999]/2.FLAC']],
  ['*/??.flac', ['B/10.flac']],
  ['* [1999]', ['A [1999]']],
  ['*/1.flac', ['A [1999]/1.flac']],
  ['*.mp3', ['*.mp3']],
])('the pattern %s is expanded', ([pattern, names]) => {
  expect(received('<path...>', join(music, pattern)).given).toEqual(names.map((name) => join(music, name)));
});

test('a relative pattern stays relative, a tilde is the home folder, and an exclusion stays a pattern', () => {
  const here = relative('.', import.meta.dirname);
  expect(received('<path...>', join(here, 'windows-arg*'), '~/Music', '--exclude', '*')).toEqual({
    given: [relative('.', import.meta.filename), join(homedir(), 'Music')],
    exclude: '*',
  });
});

test('a command that takes one file takes a pattern only if that matches one', () => {
  expect(received('<file>', join(music, 'B', '*')).given).toBe(join(music, 'B', '10.flac'));
  expect(() => received('<file>', join(music, '*', '*.flac'))).toThrow(/matches 3 files/);
});

test('a path that has swallowed its closing quote and --dry-run stops the command, with a hint', () => {
  expect(() => received('<path...>', music, 'D:\\My Music" --dry-run')).toThrow(/Leave out the last backslash/);
  expect(() => received('<path...>', music, '--out', 'D:\\My Copies"')).toThrow(/holds a quote/);
});
