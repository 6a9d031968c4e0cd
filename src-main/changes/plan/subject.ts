import { closeSync, constants, fstatSync, openSync, realpathSync, type Stats } from 'node:fs';
import type { Format } from '../../../src-shared/formats.ts';
import { Problem } from '../../../src-shared/problem.ts';
import type { ByteSource } from '../../base/byte-source.ts';
import { descriptorSource } from '../../base/file-source.ts';
import { isStampTrusted, stampOf, stampToKeep } from '../../base/stamp.ts';
import type { IndexedAudio, JournalQueries } from '../../library/store/journal-queries.ts';
import { fingerprint } from '../../tags/fingerprint.ts';
import { identify } from '../../tags/registry.ts';

/** An open music file that may be about to change. */
export interface Subject {
  /** With no symbolic link in it, so that a link stays a link. */
  path: string;
  file: ByteSource;
  format: Format;
  stats: Stats;
  /** These are too large for the numbers in `stats`. */
  exact: { inode: string; device: string; mtimeNs: string };
  stamp: string;
  /** Any change to the file will change its stamp. That is not so on FAT, exFAT and some shares. */
  hasSureStamp: boolean;
  /** What the index holds for this path, and whether the file still has the stamp that it had then. */
  indexed: (IndexedAudio & { isCurrent: boolean }) | undefined;
  /** The fingerprint of the file's audio. It is taken from the index only if a sure stamp vouches for that. */
  audio(): string;
}

export function withSubject<T>(given: string, queries: JournalQueries, use: (subject: Subject) => T): T {
  const path = realpathSync.native(given);
  // Without this flag, a named pipe that has taken the file's place would hold the thread for ever.
  const descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) throw new Problem('failed', 'This is not a regular file.');
    if (stats.size === 0) throw new Problem('failed', 'The file is empty.');
    const { ino, dev, mtimeNs } = fstatSync(descriptor, { bigint: true });
    const exact = { inode: String(ino), device: String(dev), mtimeNs: String(mtimeNs) };
    const stamp = stampOf(stats);
    const hasSureStamp = isStampTrusted(path, stats) && stampToKeep(stats) === stamp;
    const file = descriptorSource(descriptor);
    const format = identify(file);
    const row = queries.indexedAudio(path);
    const indexed = row && { ...row, isCurrent: row.stamp === stamp };
    let known = hasSureStamp && indexed?.isCurrent ? indexed.audio : undefined;
    const audio = (): string => (known ??= fingerprint(file, format));
    return use({ path, file, format, stats, exact, stamp, hasSureStamp, indexed, audio });
  } finally {
    closeSync(descriptor);
  }
}

/** Linking a file or changing its mode moves the last part of its stamp, and leaves its bytes alone. */
export function differsAtMostInStatus(stamp: string, other: string | undefined): boolean {
  return other?.startsWith(stamp.slice(0, stamp.lastIndexOf(':') + 1)) ?? false;
}
