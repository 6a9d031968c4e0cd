import { hash } from 'node:crypto';
import { toDb } from '../../../src-shared/decibels.ts';
import { FORMATS } from '../../../src-shared/formats.ts';
import { loudnessOf, type Gain } from '../../../src-shared/gain.ts';
import { valuesInvalidating, type Settings } from '../../../src-shared/setting-values.ts';
import { levelAlbum, levelTrack, type AlbumBasis, type TrackLevel } from '../levelling.ts';
import type { Library } from '../library.ts';
import type { AlbumLevelRow, TrackLevelRow } from '../store/catalogue.ts';
import { isWaiting, type TrackLevels } from '../track.ts';
import { BIT } from './filters.ts';

/** What the stored levels depend on besides the albums themselves. */
export interface LevelContext {
  settings: Settings;
  signature: string;
  offlineFolders: ReadonlySet<number | null>;
}

export function levelContext(library: Library): LevelContext {
  const settings = library.settings.get();
  const offline = [...library.folders.offlineIds()];
  const inputs = JSON.stringify([...valuesInvalidating('levels', settings), offline]);
  return { settings, signature: hash('sha1', inputs, 'base64').slice(0, 12), offlineFolders: new Set(offline) };
}

function filtersOf(track: TrackLevels, level: TrackLevel | null, albumGain: Gain | null, offline: boolean): number {
  const unfinished = track.unfinished === null ? 0 : BIT.unfinished;
  const isWritable = !offline && track.unfinished === null && FORMATS[track.format].gainTag !== null;
  if (isWaiting(track)) {
    const isUntagged = track.stored.trackGain === null && track.stored.albumGain === null;
    return BIT.all | BIT.measuring | (isWritable ? BIT.toLevel : 0) | (isUntagged ? BIT.untagged : 0);
  }
  if (!level || !track.audio) return BIT.all | BIT.damaged | unfinished;
  const clipsInAlbum =
    albumGain !== null && albumGain.clipsByDb > 0 && albumGain.gainDb + toDb(track.audio.truePeak) > 0;
  return (
    BIT.all |
    BIT[level.state] |
    (level.state !== 'upToDate' && isWritable ? BIT.toLevel : 0) |
    (level.gain.clipsByDb > 0 || clipsInAlbum ? BIT.clips : 0) |
    (track.stored.conflicting ? BIT.conflicting : 0) |
    (track.audio.damage ? BIT.damaged : 0) |
    unfinished
  );
}

export function levelRows(
  albumId: number,
  basis: AlbumBasis,
  tracks: TrackLevels[],
  { settings, signature, offlineFolders }: LevelContext,
): { album: AlbumLevelRow; tracks: TrackLevelRow[] } {
  const albumLevel = levelAlbum(basis, settings);
  const isWhole = basis.waiting === 0;
  const { levels } = albumLevel;
  const gain = isWhole ? albumLevel.gain : null;
  const albumGainDb = gain?.gainDb ?? null;
  const incomplete = basis.missing.length > 0 && basis.hasGain ? BIT.incomplete : 0;
  let any = 0;
  const rows = tracks.map((track): TrackLevelRow => {
    const level = levelTrack(track, albumLevel, settings);
    // Its album gain is not known yet, so it may well need another.
    if (level?.state === 'upToDate' && !isWhole && !basis.singles) level.state = 'needsUpdate';
    const filters = filtersOf(track, level, gain, offlineFolders.has(track.folderId)) | incomplete;
    any |= filters;
    const loudness = track.audio && loudnessOf(track.audio, settings);
    return [track.id, albumId, filters, loudness, level?.gain.gainDb ?? null, albumGainDb];
  });
  const filters = any & (BIT.untagged | BIT.needsUpdate) ? any & ~BIT.upToDate : any;
  return {
    album: isWhole
      ? [albumId, signature, filters, loudnessOf(levels, settings), albumGainDb, levels.truePeak]
      : [albumId, signature, filters & (BIT.all | BIT.toLevel | BIT.untagged | BIT.measuring), null, null, null],
    tracks: rows,
  };
}
