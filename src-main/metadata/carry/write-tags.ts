import { closeSync, fsyncSync, openSync, writeSync } from 'node:fs';
import type { ExportFormat } from '../../../src-shared/export-values.ts';
import { type ByteSource, chunksOf } from '../../base/byte-source.ts';
import { errorCode } from '../../base/errors.ts';
import { withFile } from '../../base/file-source.ts';
import type { Splice } from '../../tags/editor.ts';
import { spliced } from '../../tags/edit/splices.ts';
import type { CopiedTags } from './copied-tags.ts';
import { id3Tag } from './id3-writer.ts';
import { mp4Splices } from './mp4-writer.ts';
import { flacSplices, opusSplices } from './vorbis-writer.ts';
import { waveSplices } from './wave-writer.ts';

/** ffmpeg writes the audio alone: it would drop repeated fields, MP4's custom ones, and covers in Opus and WAV. */
const SPLICES: Record<ExportFormat, (file: ByteSource, tags: CopiedTags) => Splice[]> = {
  flac: flacSplices,
  wav: waveSplices,
  mp3: (_, tags) => [{ offset: 0, remove: 0, insert: id3Tag(tags) }],
  opus: opusSplices,
  aac: mp4Splices,
};

/** Some network shares and phones cannot sync. */
function sync(descriptor: number): void {
  try {
    fsyncSync(descriptor);
  } catch (error) {
    if (!['EINVAL', 'ENOTSUP', 'ENOSYS'].includes(errorCode(error) ?? '')) throw error;
  }
}

function writeDurably(path: string, flags: string, pieces: Iterable<Pick<Splice, 'offset' | 'insert'>>): string {
  const descriptor = openSync(path, flags);
  try {
    for (const { offset, insert } of pieces) {
      for (let done = 0; done < insert.length;) {
        done += writeSync(descriptor, insert, done, insert.length - done, offset + done);
      }
    }
    sync(descriptor);
    return path;
  } finally {
    closeSync(descriptor);
  }
}

function* piecesOf(file: ByteSource): Generator<Pick<Splice, 'offset' | 'insert'>> {
  let offset = 0;
  for (const insert of chunksOf(file, 0, file.size)) {
    yield { offset, insert };
    offset += insert.length;
  }
}

/** Tags a file as the encoder left it: in place if no audio has to move, else as `sparePath`. Returns which it is. */
export function writeTags(path: string, sparePath: string, format: ExportFormat, tags: CopiedTags): string {
  return withFile(path, (file) => {
    const splices = SPLICES[format](file, tags);
    const movesNothing = ({ offset, remove, insert }: Splice): boolean =>
      insert.length === remove || (insert.length > remove && offset + remove === file.size);
    return splices.every(movesNothing)
      ? writeDurably(path, 'r+', splices)
      : writeDurably(sparePath, 'wx', piecesOf(spliced(file, splices)));
  });
}
