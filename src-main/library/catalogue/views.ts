import { loudnessOf } from '../../../src-shared/gain.ts';
import type { AlbumView, TrackView } from '../../../src-shared/views.ts';
import { isWithin } from '../../base/paths.ts';
import { levelAlbum, levelTrack } from '../levelling.ts';
import type { Library } from '../library.ts';
import { isWaiting } from '../track.ts';
import { albumWarnings, trackWarnings } from '../warnings.ts';
import { filtersIn } from './filters.ts';
import { shownTitle } from './listing.ts';
import { levelContext } from './relevel.ts';

const NOT_WHOLE = {
  levels: { loudnessSingle: null, loudnessDual: null, rg1GainDb: null, samplePeak: 0, truePeak: 0 },
  gain: null,
};

function byId<Row extends { id: number }>(rows: Row[]): Map<number, Row> {
  return new Map(rows.map((row) => [row.id, row]));
}

/** In the order of `ids`, without those that are not listed. Gains follow the settings as they are now. */
export function albumViews(library: Library, ids: number[]): AlbumView[] {
  const settings = library.settings.get();
  const offlineFolders = library.folders.all().filter((folder) => folder.offline);
  const albums = byId(library.catalogue.albums(ids));
  return ids
    .flatMap((id) => albums.get(id) ?? [])
    .map(({ id, title, artist, year, home, trackCount, durationSeconds, basis, manual, incomplete, filters }) => {
      const { levels, gain } = basis.waiting > 0 ? NOT_WHOLE : levelAlbum(basis, settings);
      return {
        id,
        title,
        artist,
        year,
        folder: home,
        trackCount,
        durationSeconds,
        singles: basis.singles,
        manual: manual === 1,
        offline: offlineFolders.some((folder) => isWithin(home, folder.path)),
        loudness: loudnessOf(levels, settings),
        samplePeak: levels.samplePeak,
        truePeak: levels.truePeak,
        gain,
        offsetDb: basis.offsetDb,
        missing: basis.missing,
        measuring: basis.waiting,
        keptGainDb: basis.singles ? null : (basis.held?.albumGain ?? null),
        warnings: albumWarnings(incomplete === 1, gain),
        filters: filtersIn(filters),
      };
    });
}

/** In the order of `ids`, without those that are not listed. */
export function trackViews(library: Library, ids: number[]): TrackView[] {
  const { settings, offlineFolders } = levelContext(library);
  const tracks = byId(library.tracks.byIds(ids));
  const albumIds = library.lists.albumIdsOf(ids);
  const albums = byId(library.catalogue.albums([...new Set(albumIds.values())]));
  return ids.flatMap((id) => {
    const track = tracks.get(id);
    const album = albums.get(albumIds.get(id) ?? 0);
    if (!track || !album) return [];
    const { path, artist, trackNumber, discNumber, format, error, audio, offsetDb, stored } = track;
    const albumLevel = levelAlbum(album.basis, settings);
    const level = levelTrack(track, albumLevel, settings);
    const isWhole = album.basis.waiting === 0 || album.basis.singles;
    return {
      id,
      path,
      albumId: album.id,
      title: shownTitle(track),
      artist,
      albumTitle: album.title,
      trackNumber,
      discNumber,
      format,
      offline: offlineFolders.has(track.folderId),
      error,
      measuring: isWaiting(track),
      unfinished: track.unfinished,
      audio: audio && {
        durationSeconds: audio.durationSeconds,
        sampleRate: audio.sampleRate,
        channels: audio.channels,
        loudness: loudnessOf(audio, settings),
        rangeLu: audio.rangeLu,
        samplePeak: audio.samplePeak,
        truePeak: audio.truePeak,
        damage: audio.damage,
        bitstream: audio.bitstream,
        streams: audio.streams,
      },
      gain: level?.gain ?? null,
      albumGain: isWhole ? level && albumLevel.gain : null,
      offsetDb,
      stored,
      proposed: isWhole ? (level?.tags ?? null) : null,
      state: isWhole ? (level?.state ?? null) : null,
      warnings: trackWarnings(track, level?.gain ?? null),
    };
  });
}
