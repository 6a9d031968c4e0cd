import type { Album } from '../library/albums.ts';
import { levelledAlbums, type TrackSet } from '../library/levelled-tracks.ts';
import type { AlbumLevel } from '../library/levelling.ts';
import type { Track } from '../library/track.ts';
import { whyNoGain } from '../library/warnings.ts';
import type { ChangeRun } from './change-run.ts';
import { report, type Report, type SetOrder } from './orders.ts';
import { unfinishedReport } from './unfinished.ts';

export interface Entry {
  track: Track;
  order: SetOrder;
}

/** The orders for those tracks of an album that were named and can be tagged. */
export interface AlbumOrders {
  album: Album;
  level: AlbumLevel;
  entries: Entry[];
}

/** The tags that each scanned track is to get, and a report for each track that gets none. */
export async function albumOrders(
  { services: { library }, settings }: ChangeRun,
  scanned: TrackSet,
): Promise<{ albums: AlbumOrders[]; refused: Report[] }> {
  const albums: AlbumOrders[] = [];
  const refused: Report[] = [];
  for await (const { album, level, tracks } of levelledAlbums(library, scanned, settings)) {
    const entries: Entry[] = [];
    for (const { track, level: trackLevel } of tracks) {
      const { path, unfinished } = track;
      if (unfinished !== null && settings.unfinished === 'skip') refused.push(unfinishedReport(path, unfinished));
      else if (!trackLevel) refused.push(report(path, track.error === null ? 'skipped' : 'failed', whyNoGain(track)));
      else {
        const audio = library.measurements.fingerprintOf(track.audio!.id)!;
        const byUser = { track: track.offsetDb !== 0, album: album.offsetDb !== 0 };
        entries.push({ track, order: { kind: 'set', path, audio, tags: trackLevel.tags, byUser } });
      }
    }
    albums.push({ album, level, entries });
  }
  return { albums, refused };
}

export function plainOrders(albums: AlbumOrders[]): SetOrder[] {
  return albums.flatMap(({ entries }) => entries.map(({ order }) => order));
}
