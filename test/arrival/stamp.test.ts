import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, statSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { isStampTrusted, stampOf, stampToKeep } from '../../src-main/base/stamp.ts';
import { scratch } from '../support/files.ts';
import { lacks } from '../support/judges.ts';

const isTrusted = (path) => isStampTrusted(path, statSync(path));

/** The verdicts on a new file, whose two times are equal, and on one whose modification time was set back. */
function verdictsIn(folder) {
  const [fresh, old] = [join(folder, 'fresh'), join(folder, 'old')];
  writeFileSync(fresh, '');
  const verdict = isTrusted(fresh);
  writeFileSync(old, 'x');
  utimesSync(old, 1e9, 1e9);
  return [verdict, isTrusted(old)];
}

test("the stamps of the system's own disk are trusted", () => {
  expect(verdictsIn(scratch())).toEqual([true, true]);
});

test.skipIf(process.platform !== 'linux' || lacks('mkfs.exfat', 'mount.exfat-fuse', 'mkfs.ext4'))(
  'the stamps of exFAT are not trusted, even on the device that held ext4 a moment ago',
  ({ skip }) => {
    const [image, folder] = [join(scratch(), 'image'), join(scratch(), 'drive')];
    mkdirSync(folder);
    writeFileSync(image, '');
    truncateSync(image, 8 * 2 ** 20);
    const loop = spawnSync('losetup', ['--find', '--show', image], { encoding: 'utf8' });
    skip(loop.status !== 0, 'This user may not mount.');
    const device = loop.stdout.trim();
    onTestFinished(() => void spawnSync('losetup', ['--detach', device]));
    const verdictsOn = (format, mount) => {
      execFileSync(format[0], [...format.slice(1), device], { stdio: 'ignore' });
      skip(spawnSync(mount, [device, folder]).status !== 0, 'This user may not mount.');
      try {
        return verdictsIn(folder);
      } finally {
        execFileSync('umount', [folder]);
      }
    };
    expect(verdictsOn(['mkfs.ext4', '-F', '-I', '256'], 'mount')).toEqual([true, true]);
    expect(verdictsOn(['mkfs.exfat'], 'mount.exfat-fuse')).toEqual([false, false]);
  },
);

test.each([
  ['whole seconds, as sshfs gives them', 1e12, 1e12, false],
  ['a fine time twice, as Samba gives it', 1e12 + 0.1234, 1e12 + 0.1234, false],
  ['no change time, as FAT on Windows has', 1e12, -11_644_473_600_000, false],
  ['a change time of its own', 1e12, 1e12 + 5000, true],
])('a file system of unknown type that shows %s', (_, mtimeMs, ctimeMs, expected) => {
  // No system can tell the type of a path that does not exist.
  expect(isStampTrusted(join(scratch(), 'absent'), { dev: 250, mtimeMs, ctimeMs })).toBe(expected);
});

test.each([
  ['two seconds', 1e12, 1500, false],
  ['two seconds', 1e12, 2500, true],
  ['10 ms', 1e12 + 30, 5, false],
  ['10 ms', 1e12 + 30, 50, true],
  ['a nanosecond', 1e12 + 0.123, 0, true],
])('with a tick of %s, a stamp of %d that is kept %d ms later compares equal: %s', (_, timeMs, laterMs, isEqual) => {
  const stats = { size: 7, mtimeMs: timeMs, ctimeMs: timeMs };
  const kept = stampToKeep(stats, timeMs + laterMs);
  expect(kept === stampOf(stats)).toBe(isEqual);
  expect(kept.slice(0, kept.lastIndexOf(':'))).toBe(`7:${timeMs}`);
});
