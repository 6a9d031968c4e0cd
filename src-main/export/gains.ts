import { basename } from 'node:path';
import { roundTo } from '../../src-shared/decibels.ts';
import { gainUnderEffects } from '../../src-shared/effects-gain.ts';
import type { EffectSettings } from '../../src-shared/effects.ts';
import type { ExportChoices } from '../../src-shared/export-values.ts';
import { gainFor, type Levels } from '../../src-shared/gain.ts';
import type { Settings } from '../../src-shared/settings.ts';
import { poolHistograms } from '../analysis/album.ts';
import type { Measurement } from '../analysis/measurement.ts';
import { batchesOf, pacer } from '../base/pacing.ts';
import { levelledAlbums, type TrackSet } from '../library/levelled-tracks.ts';
import { type AlbumBasis, albumLevels, hasLevel } from '../library/levelling.ts';
import type { Library } from '../library/library.ts';
import type { Track } from '../library/track.ts';

export interface GainRules {
  gain: ExportChoices['gain'];
  effects: EffectSettings;
  settings: Settings;
}

/** Tracks that get one gain: an album, or a track alone. */
export interface GainGroup {
  /** The tracks that are exported. */
  tracks: Track[];
  /** The tracks that the gain comes from, exported or not. */
  members: Track[];
  /** The levels that the library holds. Null for a track that could not be measured. */
  levels: Levels | null;
  offsetDb: number;
  /** What each copy's report says of the gain. */
  notes: string[];
}

export interface GroupGain {
  /** Without the boost. */
  gainDb: number;
  withheldDb: number;
}

function alone(track: Track): GainGroup {
  return { tracks: [track], members: [track], levels: track.audio, offsetDb: track.offsetDb, notes: [] };
}

function notesOn({ missing }: AlbumBasis): string[] {
  if (missing.length === 0) return [];
  const names = basename(missing[0]!) + (missing.length > 1 ? ` and ${missing.length - 1} more` : '');
  return [`The album is incomplete for want of ${names}, so its gain may differ once it is whole.`];
}

/** With album gain, a single that belongs to no album gets its track gain. */
export async function gainGroups(library: Library, set: TrackSet, { gain, settings }: GainRules): Promise<GainGroup[]> {
  const groups: GainGroup[] = [];
  if (gain !== 'album') {
    const pace = pacer();
    for (const ids of batchesOf(set.trackIds, 500)) {
      groups.push(...library.tracks.byIds(ids).map(alone));
      await pace();
    }
    return groups;
  }
  for await (const { album, level, tracks: named } of levelledAlbums(library, set, settings)) {
    const tracks = named.map(({ track }) => track);
    const members = album.tracks.filter(hasLevel);
    if (album.hasGain)
      groups.push({ tracks, members, levels: level.levels, offsetDb: album.offsetDb, notes: notesOn(album) });
    else for (const track of tracks) groups.push(alone(track));
  }
  return groups;
}

/** Whether the gain depends on the audio at all. */
export function needsLevels({ gain, effects, settings }: GainRules): boolean {
  return gain !== 'none' || (effects.limiter === 'off' && settings.clip !== 'off');
}

/** A group's levels once `shaped` has replaced the measurements of some of its members. */
export function shapedLevels(
  library: Library,
  { members, levels }: GainGroup,
  shaped: ReadonlyMap<number, Measurement>,
  settings: Settings,
): Levels | null {
  if (!members.some(({ id }) => shaped.has(id))) return levels;
  const histograms = members.flatMap(
    ({ id, audio }) => shaped.get(id)?.histograms ?? library.measurements.histograms([audio!.id]),
  );
  const each = members.map(({ id, audio }) => shaped.get(id) ?? audio!);
  return albumLevels(poolHistograms(histograms), each)[settings.albumLevel];
}

export function groupGain(levels: Levels, offsetDb: number, { gain, effects, settings }: GainRules): GroupGain {
  const wantedDb = gain === 'none' ? 0 : gainFor(levels, { ...settings, clip: 'off' }, offsetDb).gainDb;
  const { clip, ceiling } = settings;
  const gainDb = gainUnderEffects({ wantedDb, truePeak: levels.truePeak, clip, ceiling }, effects);
  return { gainDb, withheldDb: roundTo(wantedDb - gainDb, 2) };
}
