import { readFileSync, statSync } from 'node:fs';
import type { IPicture } from 'music-metadata';
import type { ByteSource } from '../../base/byte-source.ts';
import { type CoverTrack, folderPicture } from '../picture.ts';
import { asfPictures } from '../../tags/containers/asf/pictures.ts';
import type { Picture } from './copied-tags.ts';

const OTHER = 0;
const FRONT_COVER = 3;
/** ID3v2.4 §4.14, from type 3 on, by a word of the names that music-metadata gives them. */
const TYPE_WORDS = ['front', 'back', 'leaflet', 'media', 'lead artist', 'artist', 'conductor', 'band/', 'composer'];
const SIGNATURES = { 'image/jpeg': 'ffd8ff', 'image/png': '89504e47', 'image/gif': '47494638', 'image/bmp': '424d' };
/** A larger picture in the folder is a scan, which would bloat every copy. */
const MAX_FOLDER_PICTURE_BYTES = 4 * 1024 * 1024;

/** Tags often misname a picture's format, so its bytes have the first word. Empty for what is no picture. */
function pictureOf(data: Buffer, type: number, description = '', claimed = ''): Picture[] {
  const head = data.toString('hex', 0, 4);
  const mimeType = Object.entries(SIGNATURES).find(([, signature]) => head.startsWith(signature))?.[0] ?? claimed;
  return data.length > 0 && /^image\/[\w.+-]+$/.test(mimeType) ? [{ type, mimeType, description, data }] : [];
}

/** Where a tag has no types, a picture's file name tells, or else its place. */
function parsedPicture({ data, type, name, description, format }: IPicture, index: number): Picture[] {
  const words = (type ?? name ?? description ?? '').toLowerCase();
  const known = TYPE_WORDS.findIndex((word) => words.includes(word));
  const number = known >= 0 ? FRONT_COVER + known : type === undefined && index === 0 ? FRONT_COVER : OTHER;
  return pictureOf(Buffer.from(data.buffer, data.byteOffset, data.length), number, description, format);
}

function folderCover(track: CoverTrack): Picture[] {
  const path = folderPicture(track);
  return path && statSync(path).size <= MAX_FOLDER_PICTURE_BYTES ? pictureOf(readFileSync(path), FRONT_COVER) : [];
}

/** The pictures in the tags, each once, or else the cover in the track's folder, which a copy would leave behind. */
export function picturesOf(file: ByteSource, track: CoverTrack, parsed: IPicture[]): Picture[] {
  const pictures =
    track.format === 'asf'
      ? asfPictures(file).flatMap(({ data, type }) => pictureOf(data, type))
      : parsed.flatMap(parsedPicture);
  if (pictures.length === 0) return folderCover(track);
  const isSame = (a: Picture, b: Picture): boolean => a.type === b.type && a.data.equals(b.data);
  return pictures
    .filter((picture, index) => pictures.findIndex((other) => isSame(other, picture)) === index)
    .sort((a, b) => Number(b.type === FRONT_COVER) - Number(a.type === FRONT_COVER));
}
