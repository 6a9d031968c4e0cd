import type { IAudioMetadata, ITag } from 'music-metadata';
import { type Format, FORMATS } from '../../src-shared/formats.ts';
import type { ByteSource } from '../base/byte-source.ts';
import { count } from './count.ts';
import { readWithTagLib } from './taglib.ts';

export interface TrackTags {
  title: string | null;
  artist: string | null;
  albumTitle: string | null;
  albumArtist: string | null;
  year: number | null;
  trackNumber: number | null;
  discNumber: number | null;
  discTotal: number | null;
  /** MusicBrainz's id of the release, which tells two editions apart. */
  releaseId: string | null;
}

export const NO_TAGS: TrackTags = {
  title: null,
  artist: null,
  albumTitle: null,
  albumArtist: null,
  year: null,
  trackNumber: null,
  discNumber: null,
  discTotal: null,
  releaseId: null,
};

/** A tag can hold megabytes, but the index needs no more than a list can show. */
const MAX_TEXT_LENGTH = 500;

function text(value: string | undefined): string | null {
  return value?.replaceAll('\0', ' ').trim().slice(0, MAX_TEXT_LENGTH).toWellFormed() || null;
}

/** music-metadata knows one spelling of the key in each kind of tag, and ffmpeg carries another's over as it is. */
function releaseIdIn(native: IAudioMetadata['native']): string | undefined {
  const tag = Object.values(native)
    .flat()
    .find(({ id }) => /musicbrainz[ _/]?album[ _]?id$/i.test(id));
  return typeof tag?.value === 'string' ? tag.value : undefined;
}

export function tagsOf({ common, native }: IAudioMetadata): TrackTags {
  const joined = (tags: ITag[] | undefined, name: RegExp): string | undefined =>
    tags?.flatMap(({ id, value }) => (name.test(id) && typeof value === 'string' ? value : [])).join('/') || undefined;
  // music-metadata cuts these at each slash, which leaves AC of AC/DC.
  const olderId3 = native['ID3v2.3'] ?? native['ID3v2.2'];
  return {
    title: text(common.title),
    artist: text(joined(olderId3, /^TPE?1$/) ?? common.artist),
    // ffmpeg does not put an album's names at Matroska's album level.
    albumTitle: text(common.album ?? joined(native.matroska, /:ALBUM$/)),
    albumArtist: text(joined(olderId3, /^TPE?2$/) ?? common.albumartist ?? joined(native.matroska, /:ALBUM_ARTIST$/)),
    year: count(common.year),
    trackNumber: count(common.track.no),
    discNumber: count(common.disk.no ?? parseInt(joined(native.matroska, /:DISC(NUMBER)?$/) ?? '')),
    discTotal: count(common.disk.of),
    releaseId: text(common.musicbrainz_albumid ?? releaseIdIn(native))?.toLowerCase() ?? null,
  };
}

export async function tagsFromTagLib(file: ByteSource, format: Format): Promise<TrackTags> {
  const tags = await readWithTagLib(file, format, FORMATS[format].extensions[0]!).catch(() => null);
  const first = (key: string): string | undefined => tags?.properties[key]?.[0];
  const number = (key: string): number | null => count(parseInt(first(key) ?? ''));
  return {
    title: text(first('TITLE')),
    artist: text(first('ARTIST')),
    albumTitle: text(first('ALBUM')),
    albumArtist: text(first('ALBUMARTIST')),
    year: number('DATE'),
    trackNumber: number('TRACKNUMBER'),
    discNumber: number('DISCNUMBER'),
    discTotal: number('DISCTOTAL'),
    releaseId: text(first('MUSICBRAINZ_ALBUMID'))?.toLowerCase() ?? null,
  };
}
