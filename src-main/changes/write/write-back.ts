import { fstatSync, fsyncSync, ftruncateSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { chunksOf, type ByteSource } from '../../base/byte-source.ts';
import { describeError } from '../../base/errors.ts';
import { descriptorSource, withFile } from '../../base/file-source.ts';
import type { ReadCache } from '../../base/read-cache.ts';
import { fingerprint } from '../../tags/fingerprint.ts';
import type { Intent } from '../record.ts';
import { isBlend, isExactlyAfter, withoutChange } from '../versions.ts';
import { restoreMtime } from './attributes.ts';
import { copyRange, leftAt, syncFolder, Unsettled, withWritable, type Left } from './disk.ts';

// Where a rename would cost the file its other names, its owner or its attributes, the verified copy is written over
// the original instead. The copy stays until that is done, so an interrupted write-back can always be finished.

function overwrite(descriptor: number, copy: ByteSource, intent: Intent): void {
  const { size, steps, patches, keptMtime } = intent.change;
  copyRange(copy, descriptor, steps === 0 ? patches[0]!.offset : 0, Math.min(size, copy.size));
  ftruncateSync(descriptor, copy.size);
  if (keptMtime) restoreMtime(descriptor, intent);
  fsyncSync(descriptor);
}

function discard(copyPath: string): void {
  rmSync(copyPath);
  syncFolder(dirname(copyPath));
}

/** `cache` holds what has been read of the copy. */
export function writeBack(copyPath: string, intent: Intent, cache: ReadCache): Left | null {
  const { size, keptMtime } = intent.change;
  let isTouched = false;
  try {
    withFile(copyPath, (opened) =>
      withWritable(intent.path, (descriptor) => {
        const copy = cache.over(opened);
        if (keptMtime) restoreMtime(descriptor, intent);
        isTouched = true;
        try {
          // Growing comes first: if the disk is full, nothing has been overwritten yet.
          copyRange(copy, descriptor, size, copy.size);
        } catch (error) {
          if (fstatSync(descriptor).size > size) ftruncateSync(descriptor, size);
          isTouched = false;
          throw error;
        }
        overwrite(descriptor, copy, intent);
      }),
    );
    const left = leftAt(intent.path);
    discard(copyPath);
    return left;
  } catch (error) {
    throw isTouched ? new Unsettled(describeError(error)) : error;
  }
}

function isPartlyWritten(file: ByteSource, before: ByteSource, after: ByteSource): boolean {
  if (file.size < Math.min(before.size, after.size) || file.size > Math.max(before.size, after.size)) return false;
  let offset = 0;
  for (const chunk of chunksOf(file, 0, file.size)) {
    if (!isBlend(chunk, before.read(offset, chunk.length), after.read(offset, chunk.length))) return false;
    offset += chunk.length;
  }
  return true;
}

/** Finishes an interrupted write-back, unless the file has changed since. If its audio has suffered, the copy is kept. */
export function resumeWriteBack(copyPath: string, intent: Intent): void {
  const { change } = intent;
  withFile(copyPath, (copy) =>
    withWritable(intent.path, (descriptor) => {
      if (!isExactlyAfter(copy, change)) return;
      const file = descriptorSource(descriptor);
      if (!isPartlyWritten(file, withoutChange(copy, change), copy)) {
        if ([intent.audioBefore, intent.audioAfter].includes(fingerprint(file, change.format))) return;
        throw new Error(
          `It has changed since, perhaps while half written. A whole version is ${copyPath}: put that in its place, or delete it.`,
        );
      }
      copyRange(copy, descriptor, change.size, copy.size);
      overwrite(descriptor, copy, intent);
    }),
  );
  discard(copyPath);
}
