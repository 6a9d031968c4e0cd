import type { Settings } from '../../src-shared/settings.ts';
import { batchesOf, pacer } from '../base/pacing.ts';
import { albumsIn, type Album } from './albums.ts';
import { levelAlbum, levelTrack, type AlbumLevel, type TrackLevel } from './levelling.ts';
import type { Library } from './library.ts';
import type { Track } from './track.ts';

export interface LevelledAlbum {
  album: Album;
  level: AlbumLevel;
  /** Only those that were asked for. `level` is null for one that gets no gain: `whyNoGain` tells why. */
  tracks: { track: Track; level: TrackLevel | null }[];
}

export interface TrackSet {
  trackIds: ReadonlySet<number>;
  /** The tracks' homes, if the caller knows them already. */
  homes?: ReadonlySet<string>;
  /** Indexed tracks that are to count as absent from their albums, because this run excludes them. */
  without?: ReadonlySet<number>;
}

export async function homesOf(library: Library, trackIds: Iterable<number>): Promise<Set<string>> {
  const pace = pacer();
  const homes = new Set<string>();
  for (const ids of batchesOf(trackIds, 1000)) {
    for (const home of library.tracks.homesOf(ids)) homes.add(home);
    await pace();
  }
  return homes;
}

/** The gains of some tracks, album by album. An album's gain comes from the whole album. */
export async function* levelledAlbums(
  library: Library,
  { trackIds, homes, without }: TrackSet,
  settings: Settings,
): AsyncGenerator<LevelledAlbum> {
  const sorted = [...(homes ?? (await homesOf(library, trackIds)))].sort();
  for await (const albums of albumsIn(library, sorted, settings, without)) {
    for (const album of albums) {
      const named = album.tracks.filter((track) => trackIds.has(track.id));
      if (named.length === 0) continue;
      const level = levelAlbum(album, settings);
      named.sort((a, b) => (a.path < b.path ? -1 : 1));
      yield { album, level, tracks: named.map((track) => ({ track, level: levelTrack(track, level, settings) })) };
    }
  }
}
