import { hash } from 'node:crypto';
import { toDb } from '../../../src-shared/decibels.ts';
import { loudnessOf, type Gain } from '../../../src-shared/gain.ts';
import type { Settings } from '../../../src-shared/settings.ts';
import { levelAlbum, levelTrack, type AlbumBasis, type TrackLevel } from '../levelling.ts';
import type { Library } from '../library.ts';
import type { AlbumLevelRow, TrackLevelRow } from '../store/catalogue.ts';
import type { TrackLevels } from '../track.ts';
import { BIT } from './filters.ts';

/** What the stored levels depend on besides the albums themselves. */
export interface LevelContext {
  settings: Settings;
  signature: string;
  offlineFolders: ReadonlySet<number | null>;
}

export function levelContext(library: Library): LevelContext {
  const settings = library.settings.get();
  const { algorithm, target, albumLevel, clip, ceiling, peak, mono, opus, soundCheck } = settings;
  const offline = library.folders.all().flatMap((folder) => (folder.offline ? folder.id : []));
  const inputs = JSON.stringify([algorithm, target, albumLevel, clip, ceiling, peak, mono, opus, soundCheck, offline]);
  return { settings, signature: hash('sha1', inputs, 'base64').slice(0, 12), offlineFolders: new Set(offline) };
}

function filtersOf(track: TrackLevels, level: TrackLevel | null, albumGain: Gain | null, offline: boolean): number {
  if (!level || !track.audio) return BIT.all | BIT.damaged;
  const clipsInAlbum =
    albumGain !== null && albumGain.clipsByDb > 0 && albumGain.gainDb + toDb(track.audio.truePeak) > 0;
  return (
    BIT.all |
    BIT[level.state] |
    (level.state !== 'upToDate' && !offline && track.format !== 'other' ? BIT.toLevel : 0) |
    (level.gain.clipsByDb > 0 || clipsInAlbum ? BIT.clips : 0) |
    (track.stored.conflicting ? BIT.conflicting : 0) |
    (track.audio.damage ? BIT.damaged : 0)
  );
}

export function levelRows(
  albumId: number,
  basis: AlbumBasis,
  tracks: TrackLevels[],
  { settings, signature, offlineFolders }: LevelContext,
): { album: AlbumLevelRow; tracks: TrackLevelRow[] } {
  const { levels, gain } = levelAlbum(basis, settings);
  const albumGainDb = gain?.gainDb ?? null;
  let any = 0;
  const rows = tracks.map((track): TrackLevelRow => {
    const level = levelTrack(track, gain, settings);
    const filters = filtersOf(track, level, gain, offlineFolders.has(track.folderId));
    any |= filters;
    const loudness = track.audio && loudnessOf(track.audio, settings);
    return [track.id, albumId, filters, loudness, level?.gain.gainDb ?? null, albumGainDb];
  });
  const filters = any & (BIT.untagged | BIT.needsUpdate) ? any & ~BIT.upToDate : any;
  return {
    album: [albumId, signature, filters, loudnessOf(levels, settings), albumGainDb, levels.truePeak],
    tracks: rows,
  };
}
