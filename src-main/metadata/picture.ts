import { readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { selectCover } from 'music-metadata';
import type { Format } from '../../src-shared/formats.ts';
import { withFile, withFileAsync } from '../base/file-source.ts';
import { parseMetadata } from './parse-metadata.ts';
import { asfPictures } from '../tags/containers/asf/pictures.ts';

export interface CoverTrack {
  path: string;
  home: string;
  format: Format;
}

/** The best first. */
const COVER_NAMES = [/^cover/i, /^folder/i, /front/i, /^album/i];
const MAX_PICTURE_BYTES = 64 * 1024 * 1024;

function picturesIn(folder: string): string[] {
  try {
    const names = readdirSync(folder).filter((name) => /^[^.].*\.(jpe?g|png|webp|gif|bmp)$/i.test(name));
    const named = COVER_NAMES.flatMap((pattern) => names.filter((name) => pattern.test(name)).sort());
    return (named.length === 0 && names.length === 1 ? names : named).map((name) => join(folder, name));
  } catch {
    return [];
  }
}

/** The picture file beside an album's tracks that is named like a cover, or else the only one there. */
export function folderPicture({ path, home }: CoverTrack): string | undefined {
  return [...picturesIn(dirname(path)), ...(home === dirname(path) ? [] : picturesIn(home))].find((picture) => {
    const stats = statSync(picture, { throwIfNoEntry: false });
    return stats?.isFile() && stats.size <= MAX_PICTURE_BYTES;
  });
}

/** The pictures in the tracks' tags, and then the one in the folder. */
export async function* picturesOf(tracks: CoverTrack[], pictureFile: string | undefined): AsyncGenerator<Uint8Array> {
  for (const { path, format } of tracks) {
    const picture = await withFileAsync(path, async (file) =>
      format === 'asf' ? asfPictures(file)[0] : selectCover((await parseMetadata(file, format, true)).common.picture),
    ).catch(() => null);
    if (picture) yield picture.data;
  }
  if (pictureFile) yield withFile(pictureFile, (file) => file.read(0, file.size));
}
