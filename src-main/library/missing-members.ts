import { dirname } from 'node:path';
import { isWithin } from '../base/paths.ts';
import { areNeighbours, isDiscFolder, volumeStemOf } from './disc-names.ts';
import type { AlbumGroup, GroupingSettings } from './grouping.ts';
import type { Track } from './track.ts';

function lacksDiscs(tracks: Track[]): boolean {
  const total = tracks.reduce((most, { discTotal }) => Math.max(most, discTotal ?? 0), 0);
  return new Set(tracks.map(({ disc }) => disc)).size < total;
}

/** Whether a folder that cannot be read may hold a disc of the album. One of scans or artwork does not. */
function mayHoldDisc(folder: string, tracks: Track[], homes: string[]): boolean {
  if (isDiscFolder(folder)) return homes.includes(dirname(folder));
  const stem = volumeStemOf(folder);
  if (stem !== null && homes.some((home) => volumeStemOf(home) === stem)) return true;
  return homes.some((home) => areNeighbours(home, folder)) && lacksDiscs(tracks);
}

/** The files and folders for want of which an album's gain cannot be final. */
export function missingMembers(
  { tracks, absent, singles, manual }: AlbumGroup,
  unreadableFolders: string[],
  { perDisc }: GroupingSettings,
): string[] {
  if (singles) return [];
  const missing = [...absent];
  for (const { path, audio, unfinished } of tracks) if (audio === null || unfinished !== null) missing.push(path);
  const homes = unreadableFolders.length > 0 ? [...new Set(tracks.map(({ home }) => home))] : [];
  for (const folder of unreadableFolders) {
    const holdsTrack = tracks.some(({ path }) => isWithin(path, folder));
    if (holdsTrack || (!perDisc && !manual && mayHoldDisc(folder, tracks, homes))) missing.push(folder);
  }
  return missing.sort();
}
