import { basename, dirname, parse } from 'node:path';
import type { Album } from '../albums.ts';
import type { CatalogueStore, ListedTrack } from '../store/catalogue.ts';
import type { Track } from '../track.ts';
import { fold, sortKey } from './search-text.ts';

export function shownTitle(track: Track): string {
  return track.title ?? parse(track.path).name;
}

/** Made on first use, since that takes 10 ms and the command line needs none. */
let natural: Intl.Collator | undefined;

function inPlayingOrder(a: Track, b: Track): number {
  natural ??= new Intl.Collator('en', { numeric: true });
  const [folderA, folderB] = [dirname(a.path), dirname(b.path)];
  return (
    (a.disc ?? 1) - (b.disc ?? 1) ||
    (folderA === folderB ? 0 : natural.compare(folderA, folderB)) ||
    (a.trackNumber ?? Number.MAX_SAFE_INTEGER) - (b.trackNumber ?? Number.MAX_SAFE_INTEGER) ||
    natural.compare(a.path, b.path)
  );
}

/** The catalogue's rows for an album and for those of its tracks that are listed. */
export function listingOf(
  album: Album,
  listed: Track[],
): { album: Parameters<CatalogueStore['putAlbum']>[0]; tracks: ListedTrack[] } {
  const tracks = listed.toSorted(inPlayingOrder);
  const home = tracks[0]?.home ?? '';
  const title = album.title ?? (basename(home) || home);
  const { id, artist, year, levels, hasGain, singles, offsetDb, waiting, missing, held } = album;
  const sortTitle = sortKey(title);
  return {
    album: {
      id,
      title,
      artist,
      year,
      home,
      manual: album.manual ? 1 : 0,
      incomplete: album.incomplete && waiting === 0 ? 1 : 0,
      basis: { levels, hasGain, singles, offsetDb, waiting, missing: waiting > 0 ? [] : missing, held },
      trackCount: tracks.length,
      durationSeconds: tracks.reduce((sum, track) => sum + (track.audio?.durationSeconds ?? 0), 0),
      sortTitle,
      sortArtist: sortKey(artist),
    },
    tracks: tracks.map((track, index) => {
      const sortAlbum = `${sortTitle}\t${id}\t${String(index).padStart(6, '0')}`;
      const names = new Set([track.title, track.artist, title, artist, parse(track.path).name]);
      return {
        id: track.id,
        albumId: id,
        search: fold([...names].join(' ')),
        sortAlbum,
        sortTitle: sortKey(shownTitle(track)),
        sortArtist: `${sortKey(track.artist ?? artist)}\t${sortAlbum}`,
        durationSeconds: track.audio?.durationSeconds ?? null,
        truePeak: track.audio?.truePeak ?? null,
        rangeLu: track.audio?.rangeLu ?? null,
      };
    }),
  };
}
