import { opendirSync, realpathSync, statfsSync, type Stats, statSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** Whether a file system keeps a change time of its own, by the numbers that Linux's `statfs` gives. */
const KEEPS_CHANGE_TIME = new Map([
  [0xef53, true], // ext2, ext3 and ext4
  [0x58465342, true], // XFS
  [0x9123683e, true], // Btrfs
  [0x2fc12fc1, true], // ZFS
  [0xf2f52010, true], // F2FS
  [0xca451a4e, true], // bcachefs
  [0x01021994, true], // tmpfs
  [0x794c7630, true], // overlay
  [0x6969, true], // NFS
  [0x5346544e, true], // NTFS
  [0x7366746e, true], // NTFS, by the ntfs3 driver
  [0x4d44, false], // FAT
  [0x2011bab0, false], // exFAT
]);

/** A device's number passes to another drive once the first is unplugged, so what is known of a device expires. */
const MEMORY_MS = 2000;
const MAX_NEIGHBOURS = 32;
/** The unit of time of NTFS and of the SMB protocol. */
const SMB_TICK_NS = 100n;

interface Device {
  expiresMs: number;
  /** Undefined where the type does not tell, as with FUSE and SMB, and on every system but Linux. */
  byType: boolean | undefined;
  /** Undefined until a file with two equal times makes it worth looking. */
  byEvidence?: boolean;
}

const devices = new Map<string, Device>();

/** The longest tick that a clock which gave this time may have: FAT's 2 s, exFAT's 10 ms, or 0 for a fine clock. */
export function tickMs(timeMs: number): number {
  if (timeMs % 1000 === 0) return 2000;
  return timeMs % 10 === 0 ? 10 : 0;
}

function unlessFailing<T>(ask: () => T): T | undefined {
  try {
    return ask();
  } catch {
    return undefined;
  }
}

function verdictOfType(path: string): boolean | undefined {
  if (process.platform !== 'linux') return undefined;
  // A 32-bit system extends the sign of the number.
  return unlessFailing(() =>
    KEEPS_CHANGE_TIME.get(Number(BigInt.asUintN(32, statfsSync(path, { bigint: true }).type))),
  );
}

function deviceOf(path: string, stats: Stats): Device {
  // With the tick in the key, a FAT drive that takes over a number does not inherit the verdict even for a moment.
  const key = `${stats.dev}:${tickMs(stats.ctimeMs) > 0}`;
  const nowMs = performance.now();
  let device = devices.get(key);
  if (!device || device.expiresMs < nowMs) {
    device = { expiresMs: nowMs + MEMORY_MS, byType: verdictOfType(path) };
    devices.set(key, device);
  }
  return device;
}

function hasOwnChangeTime({ ctimeMs, mtimeMs }: Stats): boolean {
  return ctimeMs > mtimeMs;
}

/** Every file system of a local disk that has a fine clock also has a change time. A share need not have one. */
function isLocalDisk(path: string, stats: Stats): boolean {
  if (process.platform === 'win32') return !realpathSync.native(path).startsWith('\\\\');
  // Linux gives the major number 0 to file systems that have no block device.
  if (process.platform === 'linux') return (stats.dev & 0xfff00) !== 0;
  return statSync(path, { bigint: true }).ctimeNs % SMB_TICK_NS !== 0n;
}

/** The folders above a file, and some of the entries beside it. */
function neighboursOf(path: string): string[] {
  const paths: string[] = [];
  for (let inner = path; dirname(inner) !== inner; inner = dirname(inner)) paths.push(dirname(inner));
  const folder = opendirSync(dirname(path));
  try {
    for (let entry = folder.readSync(); entry && paths.length < MAX_NEIGHBOURS; entry = folder.readSync()) {
      paths.push(join(dirname(path), entry.name));
    }
  } finally {
    folder.closeSync();
  }
  return paths;
}

function findsEvidence(path: string, stats: Stats): boolean {
  const isWitness = (neighbour: string): boolean => {
    const other = unlessFailing(() => statSync(neighbour));
    return other?.dev === stats.dev && hasOwnChangeTime(other);
  };
  return unlessFailing(() => isLocalDisk(path, stats) || neighboursOf(path).some(isWitness)) ?? false;
}

/** Whether a write's times are known to be final at once. A share may set them again when the file is synced or closed. */
export function setsTimesAtOnce(path: string, stats: Stats): boolean {
  return deviceOf(path, stats).byType === true;
}

/**
 * Whether the file's file system keeps a change time of its own, so that an equal stamp proves equal bytes. FAT, exFAT,
 * sshfs and some shares give the modification time instead, which any program can set back. In doubt this is false.
 */
export function isStampTrusted(path: string, stats: Stats): boolean {
  const device = deviceOf(path, stats);
  if (device.byType !== undefined) return device.byType;
  if (hasOwnChangeTime(stats)) return (device.byEvidence = true);
  // One device may pool several drives, so the neighbours cannot vouch for a file whose times look like FAT's.
  if (tickMs(stats.ctimeMs) > 0 || stats.ctimeMs <= 0) return false;
  return (device.byEvidence ??= findsEvidence(path, stats));
}
