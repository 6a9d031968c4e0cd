// The part of Linux's FUSE protocol that the slow share speaks, as <linux/fuse.h> lays it out in version 7.31.
import type { BigIntStats } from 'node:fs';

export const Opcode = {
  lookup: 1,
  forget: 2,
  getattr: 3,
  setattr: 4,
  unlink: 10,
  rename: 12,
  open: 14,
  read: 15,
  write: 16,
  statfs: 17,
  release: 18,
  fsync: 20,
  init: 26,
  opendir: 27,
  readdir: 28,
  releasedir: 29,
  fsyncdir: 30,
  create: 35,
  interrupt: 36,
  batchForget: 42,
} as const;

export const REQUEST_HEADER_BYTES = 40;
export const LARGEST_TRANSFER = 128 * 1024;
/** The flag of an open file that lets the kernel keep what it has cached of it. */
export const KEEP_CACHE = 2;
const BIG_WRITES = 1 << 5;
/** How long the kernel may trust a name or a file's attributes. It is the least time for which NFS does. */
const VALID_SECONDS = 3n;
const SECOND_NS = 1_000_000_000n;

/** A number takes four bytes, and a bigint eight. */
export function pack(...fields: (number | bigint)[]): Buffer {
  const bytes = Buffer.alloc(8 * fields.length);
  let end = 0;
  for (const field of fields)
    end = typeof field === 'bigint' ? bytes.writeBigInt64LE(field, end) : bytes.writeInt32LE(field, end);
  return bytes.subarray(0, end);
}

export function namesIn(body: Buffer, start: number): string[] {
  return body.toString('utf8', start).split('\0');
}

export function initReply(): Buffer {
  return pack(7, 31, LARGEST_TRANSFER, BIG_WRITES, 0, LARGEST_TRANSFER, 1, 0, 0n, 0n, 0n, 0n);
}

function attributes(stats: BigIntStats): Buffer {
  const times = [stats.atimeNs, stats.mtimeNs, stats.ctimeNs];
  const small = [...times.map((ns) => ns % SECOND_NS), stats.mode, stats.nlink, stats.uid, stats.gid].map(Number);
  return pack(stats.ino, stats.size, stats.blocks, ...times.map((ns) => ns / SECOND_NS), ...small, 0, 4096, 0);
}

export function attributesReply(stats: BigIntStats): Buffer {
  return Buffer.concat([pack(VALID_SECONDS, 0, 0), attributes(stats)]);
}

export function entryReply(node: bigint, stats: BigIntStats): Buffer {
  return Buffer.concat([pack(node, 0n, VALID_SECONDS, VALID_SECONDS, 0, 0), attributes(stats)]);
}

/** `next` is the offset at which a listing goes on after this entry. */
export function folderEntry(name: string, isFolder: boolean, next: number): Buffer {
  const text = Buffer.from(name);
  const header = pack(1n, BigInt(next), text.length, isFolder ? 4 : 8);
  return Buffer.concat([header, text], Math.ceil((header.length + text.length) / 8) * 8);
}
