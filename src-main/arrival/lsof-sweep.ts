import { spawnSync } from 'node:child_process';
import type { Stats } from 'node:fs';

/** An app that the Finder starts has a short PATH. */
const PROGRAM = process.platform === 'darwin' ? '/usr/sbin/lsof' : 'lsof';
/** Looks up no names of hosts, ports or users, and prints the fields for process, access, type, device and inode. */
const ARGUMENTS = ['-nPlw', '-d', '0-9999', '-F', 'pfatDi'];
const OPTIONS = { encoding: 'latin1', timeout: 10_000, maxBuffer: 2 ** 28 } as const;

/** The processes that write to each file, by its device and inode. If lsof fails, there are none. */
function listWriters(...filter: string[]): Map<string, number[]> {
  const lsof = spawnSync(PROGRAM, [...ARGUMENTS, ...filter], OPTIONS);
  const writers = new Map<string, number[]>();
  // Each line is one field, named by its first letter. A process starts with `p`, and each of its files with `f`.
  for (const holder of (lsof.stdout ?? '').split(/^p/m)) {
    const pid = parseInt(holder, 10);
    if (pid === process.pid || pid === lsof.pid) continue;
    for (const file of holder.split(/^f/m)) {
      if (!/^a[wu]$/m.test(file) || !/^tV?REG$/m.test(file)) continue;
      const field = (letter: string): number => Number(new RegExp(`^${letter}(.+)`, 'm').exec(file)?.[1]);
      const key = `${field('D')}:${field('i')}`;
      writers.set(key, [...(writers.get(key) ?? []), pid]);
    }
  }
  return writers;
}

/** Lists what other processes have open for writing on macOS, which has no /proc. A file closed since is not reported. */
export function sweepLsof(): (path: string, stats: Stats) => boolean {
  const writers = listWriters();
  return (_path, { dev, ino }) => {
    const pids = writers.get(`${dev}:${ino}`);
    return pids !== undefined && listWriters('-a', '-p', pids.join(',')).has(`${dev}:${ino}`);
  };
}
