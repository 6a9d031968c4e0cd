import { constants, lstatSync, readdirSync, readFileSync, readlinkSync, type Stats, statSync } from 'node:fs';
import { basename } from 'node:path';

/** The kernel's flag for a process that was forked and has not yet started its own program. */
const PF_FORKNOEXEC = 0x40;

interface Descriptor {
  pid: string;
  link: string;
}

/** Processes end and files close at any moment, and those of other users are closed to all but root. */
function ifVisible<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}

/**
 * The inode's number, or before Linux 5.14 the file's name, if the descriptor writes to a file. The file itself is not
 * touched, since it may lie on a share that no longer answers.
 */
function keyOfWritten(pid: string, descriptor: string): number | string | undefined {
  const link = `/proc/${pid}/fd/${descriptor}`;
  const target = readlinkSync(link);
  if (!target.startsWith('/') || /^\/(dev\/(null|pts|tty)|memfd:)/.test(target)) return undefined;
  // The link's own permissions mirror the mode in which the file was opened.
  if (!(lstatSync(link).mode & constants.S_IWUSR)) return undefined;
  const inode = /^ino:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/fdinfo/${descriptor}`, 'latin1'))?.[1];
  return inode ? Number(inode) : basename(target);
}

/** While this program starts a child, the child briefly holds copies of this program's descriptors. */
function isOwnFork(pid: string): boolean {
  const status = readFileSync(`/proc/${pid}/stat`, 'latin1');
  const [, parent, , , , , flags] = status.slice(status.lastIndexOf(')') + 2).split(' ');
  return Number(parent) === process.pid && (Number(flags) & PF_FORKNOEXEC) !== 0;
}

function stillHolds({ pid, link }: Descriptor, stats: Stats): boolean {
  if (isOwnFork(pid)) return false;
  const held = statSync(link);
  return held.dev === stats.dev && held.ino === stats.ino && (lstatSync(link).mode & constants.S_IWUSR) !== 0;
}

/** Lists what other processes have open for writing on Linux. A file that was closed since is not reported. */
export function sweepProc(): (path: string, stats: Stats) => boolean {
  const byInode = new Map<number | string, Descriptor[]>();
  const pids = (ifVisible(() => readdirSync('/proc')) ?? []).filter((name) => /^\d+$/.test(name));
  for (const pid of pids) {
    if (Number(pid) === process.pid) continue;
    for (const descriptor of ifVisible(() => readdirSync(`/proc/${pid}/fd`)) ?? []) {
      const key = ifVisible(() => keyOfWritten(pid, descriptor));
      if (key === undefined) continue;
      if (!byInode.has(key)) byInode.set(key, []);
      byInode.get(key)!.push({ pid, link: `/proc/${pid}/fd/${descriptor}` });
    }
  }
  return (path, stats) =>
    (byInode.get(stats.ino) ?? byInode.get(basename(path)))?.some((held) => ifVisible(() => stillHolds(held, stats))) ??
    false;
}
