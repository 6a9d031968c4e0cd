import { closeSync, constants, fstatSync, openSync, realpathSync, type BigIntStats } from 'node:fs';
import type { Format } from '../../../src-shared/formats.ts';
import { Problem } from '../../../src-shared/problem.ts';
import type { ByteSource } from '../../base/byte-source.ts';
import { descriptorSource } from '../../base/file-source.ts';
import { stampOf } from '../../base/stamp.ts';
import type { JournalQueries } from '../../library/store/journal-queries.ts';
import { identify } from '../../tags/registry.ts';
import { fingerprint } from '../../tags/fingerprint.ts';

/** An open music file that may be about to change. */
export interface Subject {
  /** With no symbolic link in it, so that a link stays a link. */
  path: string;
  file: ByteSource;
  format: Format;
  stats: BigIntStats;
  stamp: string;
  /** The stamp that it had when it was last indexed. */
  indexedStamp: string | undefined;
  /** Its fingerprint, which the index can tell while the file is untouched. */
  audio(): string;
}

export function withSubject<T>(given: string, queries: JournalQueries, use: (subject: Subject) => T): T {
  const path = realpathSync.native(given);
  // Without this flag, a named pipe that has taken the file's place would hold the thread for ever.
  const descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const stats = fstatSync(descriptor, { bigint: true });
    if (!stats.isFile()) throw new Problem('failed', 'This is not a regular file.');
    if (stats.size === 0n) throw new Problem('failed', 'The file is empty.');
    const stamp = stampOf(fstatSync(descriptor));
    const file = descriptorSource(descriptor);
    const format = identify(file);
    const indexed = queries.indexedAudio(path);
    let known = indexed?.stamp === stamp ? indexed.audio : undefined;
    const audio = (): string => (known ??= fingerprint(file, format));
    return use({ path, file, format, stats, stamp, indexedStamp: indexed?.stamp, audio });
  } finally {
    closeSync(descriptor);
  }
}

/** Linking a file or changing its mode moves the last part of its stamp, and leaves its bytes alone. */
export function differsAtMostInStatus(stamp: string, other: string | undefined): boolean {
  return other?.startsWith(stamp.slice(0, stamp.lastIndexOf(':') + 1)) ?? false;
}
