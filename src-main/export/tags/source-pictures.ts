import { readFileSync, statSync } from 'node:fs';
import type { IPicture } from 'music-metadata';
import { type CoverTrack, folderPicture } from '../../covers/picture.ts';
import type { Picture } from './copied-tags.ts';

const OTHER = 0;
const FRONT_COVER = 3;
/** ID3v2.4 §4.14, from type 3 on, by a word of the names that music-metadata gives them. */
const TYPE_WORDS = ['front', 'back', 'leaflet', 'media', 'lead artist', 'artist', 'conductor', 'band/', 'composer'];
const SIGNATURES = { 'image/jpeg': 'ffd8ff', 'image/png': '89504e47' };
/** A larger picture in the folder is a scan, which would bloat every copy. */
const MAX_FOLDER_PICTURE_BYTES = 4 * 1024 * 1024;
const MAX_PREAMBLE_BYTES = 1024;

/** Tags often misname a picture's format, and music-metadata leaves part of a WMA picture's header before its bytes. */
function imageOf(data: Buffer, claimed: string): Pick<Picture, 'mimeType' | 'data'> | null {
  const isNamed = /^image\/[\w.+-]+$/.test(claimed);
  const head = data.subarray(0, isNamed ? 4 : MAX_PREAMBLE_BYTES);
  const [found] = Object.entries(SIGNATURES)
    .map(([mimeType, signature]) => ({ mimeType, start: head.indexOf(signature, 0, 'hex') }))
    .filter(({ start }) => start >= 0)
    .sort((a, b) => a.start - b.start);
  if (found) return { mimeType: found.mimeType, data: data.subarray(found.start) };
  return isNamed && data.length > 0 ? { mimeType: claimed, data } : null;
}

/** Where a tag has no types, a picture's file name tells, or else its place. */
function typeOf({ type, name, description }: IPicture, index: number): number {
  const words = (type ?? name ?? description ?? '').toLowerCase();
  const known = TYPE_WORDS.findIndex((word) => words.includes(word));
  if (known >= 0) return FRONT_COVER + known;
  return type === undefined && index === 0 ? FRONT_COVER : OTHER;
}

function folderCover(track: CoverTrack): Picture[] {
  const path = folderPicture(track);
  if (path === undefined || statSync(path).size > MAX_FOLDER_PICTURE_BYTES) return [];
  const image = imageOf(readFileSync(path), 'image/unknown');
  return image && image.mimeType in SIGNATURES ? [{ ...image, type: FRONT_COVER, description: '' }] : [];
}

/** The pictures in the tags, or else the cover in the track's folder, which a copy would leave behind. */
export function picturesOf(embedded: IPicture[], track: CoverTrack): Picture[] {
  const pictures = embedded.flatMap((picture, index) => {
    const image = imageOf(
      Buffer.from(picture.data.buffer, picture.data.byteOffset, picture.data.length),
      picture.format,
    );
    const description = track.format === 'asf' ? '' : (picture.description ?? '');
    return image ? [{ ...image, type: typeOf(picture, index), description }] : [];
  });
  if (pictures.length === 0) return folderCover(track);
  return pictures.sort((a, b) => Number(b.type === FRONT_COVER) - Number(a.type === FRONT_COVER));
}
