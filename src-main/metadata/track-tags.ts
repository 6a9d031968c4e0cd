import type { IAudioMetadata, ITag } from 'music-metadata';
import type { ByteSource } from '../base/byte-source.ts';
import { count } from './count.ts';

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

/** TagLib's WebAssembly build copies the whole file into memory, several times over. */
const MAX_TAGLIB_BYTES = 64 * 1024 * 1024;

export async function tagsFromTagLib(file: ByteSource): Promise<TrackTags> {
  if (file.size > MAX_TAGLIB_BYTES) return NO_TAGS;
  try {
    const { readTags } = await import('taglib-wasm/simple');
    const tags = await readTags(new Uint8Array(file.read(0, file.size)));
    return {
      title: text(tags.title?.[0]),
      artist: text(tags.artist?.[0]),
      albumTitle: text(tags.album?.[0]),
      albumArtist: text(tags.albumArtist?.[0]),
      year: count(tags.year),
      trackNumber: count(tags.track),
      discNumber: count(tags.discNumber),
      discTotal: count(tags.totalDiscs),
      releaseId: text(tags.musicbrainzReleaseId?.[0])?.toLowerCase() ?? null,
    };
  } catch {
    return NO_TAGS;
  }
}
