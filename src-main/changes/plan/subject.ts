import { closeSync, constants, fstatSync, openSync, type Stats } from 'node:fs';
import type { Format } from '../../../src-shared/formats.ts';
import { Problem } from '../../../src-shared/problem.ts';
import type { ByteSource } from '../../base/byte-source.ts';
import { descriptorSource } from '../../base/file-source.ts';
import { ReadCache } from '../../base/read-cache.ts';
import { realPath } from '../../base/real-path.ts';
import { isStampTrusted, stampOf, stampToKeep } from '../../base/stamp.ts';
import type { IndexedAudio, JournalQueries } from '../../library/store/journal-queries.ts';
import { identify } from '../../tags/registry.ts';
import { readThrough, withRuns, type Sketch } from '../../tags/sketch.ts';

/** An open music file that may be about to change. */
export interface Subject {
  /** With no symbolic link in it, so that a link stays a link. */
  path: string;
  /** It knows its runs of audio as soon as its sketch is known. */
  readonly file: ByteSource;
  /** What has been read of `file`. */
  cache: ReadCache;
  format: Format;
  stats: Stats;
  /** These are too large for the numbers in `stats`. */
  exact: { inode: string; device: string; mtimeNs: string };
  stamp: string;
  /** Any change to the file will change its stamp. That is not so on FAT, exFAT and some shares. */
  hasSureStamp: boolean;
  /** What the index holds for this path, and whether the file still has the stamp that it had then. */
  indexed: (IndexedAudio & { isCurrent: boolean }) | undefined;
  /** The index's sketch of the file, if it has one and a sure stamp vouches for it. */
  vouched: Sketch | undefined;
  /** The fingerprint of the file's audio. It is taken from the index only if a sure stamp vouches for that. */
  audio(): string;
  /** The one that is vouched for, or else one from reading the file. */
  sketch(): Sketch;
}

export function withSubject<T>(given: string, queries: JournalQueries, use: (subject: Subject) => T): T {
  const path = realPath(given);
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
    const row = queries.indexedAudio(path);
    const indexed = row && { ...row, isCurrent: row.stamp === stamp };
    const trusted = hasSureStamp && indexed?.isCurrent ? indexed : undefined;
    const cache = new ReadCache();
    const file = cache.over(descriptorSource(descriptor), { keepsAll: true });
    const format = trusted?.sketch ? trusted.format : identify(file);
    let found: ReturnType<typeof readThrough> | undefined;
    const readAll = (): NonNullable<typeof found> => (found ??= readThrough(file, format));
    return use({
      path,
      cache,
      format,
      stats,
      exact,
      stamp,
      hasSureStamp,
      indexed,
      get file() {
        return withRuns(file, (trusted?.sketch ?? found?.sketch)?.runs);
      },
      vouched: trusted?.sketch,
      audio: () => trusted?.audio ?? readAll().audio,
      sketch: () => trusted?.sketch ?? readAll().sketch,
    });
  } finally {
    closeSync(descriptor);
  }
}

/** Linking a file or changing its mode moves the last part of its stamp, and leaves its bytes alone. */
export function differsAtMostInStatus(stamp: string, other: string | undefined): boolean {
  return other?.startsWith(stamp.slice(0, stamp.lastIndexOf(':') + 1)) ?? false;
}
