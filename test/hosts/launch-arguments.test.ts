import { expect, test } from 'vitest';
import { parseLaunch } from '../../src-main/hosts/desktop/launch.ts';

test.each([
  [[], false, undefined],
  [['--no-sandbox', '--enable-logging', '-psn_0_1234'], false, undefined],
  [['--data-dir', 'scan'], false, 'scan'],
  [['--inspect=0', '--remote-debugging-port=0', '/checkout', '--data-dir=/data'], true, '/data'],
])('%j opens the window', (args, isBareElectron, dataDir) => {
  expect(parseLaunch(args, isBareElectron)).toEqual({ kind: 'window', dataDir });
});

test.each([
  [['--version'], false, ['--version']],
  [['-h'], false, ['-h']],
  [['--no-sandbox', 'apply', 'Music', '--target', '-14'], false, ['apply', 'Music', '--target', '-14']],
  [['.', '--data-dir', '/data', 'history'], true, ['--data-dir', '/data', 'history']],
])('%j is a command line', (given, isBareElectron, args) => {
  expect(parseLaunch(given, isBareElectron)).toEqual({ kind: 'command-line', args });
});
