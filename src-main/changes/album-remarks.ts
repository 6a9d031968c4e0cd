// What a result has to say of a file's album, although the file itself is as it was asked to be.

import { basename } from 'node:path';
import type { Settings } from '../../src-shared/settings.ts';
import type { TrackSet } from '../library/levelled-tracks.ts';
import { levelTrack, type AlbumLevel } from '../library/levelling.ts';
import type { Track } from '../library/track.ts';
import type { AlbumOrders } from './album-orders.ts';
import type { ChangeRun } from './change-run.ts';

const MOST_NAMES = 3;
/** Tags hold gain in hundredths of a dB. */
const SAME_GAIN_DB = 0.01;

function namesOf(paths: string[]): string {
  const names = paths.slice(0, MOST_NAMES).map((path) => basename(path));
  if (paths.length > MOST_NAMES) names.push(`${paths.length - MOST_NAMES} more`);
  return new Intl.ListFormat('en-GB').format(names);
}

/** Says it of each named track, and once more of the album for those who read only the summary. */
function remarkOn(run: ChangeRun, { album, entries }: AlbumOrders, remark: string): void {
  if (entries.length === 0) return;
  const paths = entries.map(({ order }) => order.path);
  run.remark(paths, remark);
  run.notes.push(`${album.title ?? entries[0]!.track.home}: ${remark}`);
}

export function remarkOnIncomplete(run: ChangeRun, albums: AlbumOrders[]): void {
  for (const orders of albums) {
    const { missing, held } = orders.album;
    if (missing.length === 0) continue;
    const cause = `${namesOf(missing)} cannot be read, or ${missing.length > 1 ? 'have' : 'has'} not wholly arrived`;
    const gain = held
      ? 'The album gain that its files hold was kept.'
      : 'The album gain is provisional, so apply again when the album is whole.';
    remarkOn(run, orders, `The album is incomplete: ${cause}. ${gain}`);
  }
}

function holdsOldAlbumGain(track: Track, level: AlbumLevel, settings: Settings): boolean {
  const wanted = levelTrack(track, level, settings);
  if (wanted?.state !== 'needsUpdate') return false;
  // Either the album gain differs, or the album peak is all that is wrong with the track.
  const { albumGain, albumPeak } = wanted.tags;
  const mended = { ...track, stored: { ...track.stored, albumGain, albumPeak } };
  const isGainNear = Math.abs((track.stored.albumGain ?? Infinity) - (albumGain ?? 0)) < SAME_GAIN_DB;
  return !isGainNear || levelTrack(mended, level, settings)?.state === 'upToDate';
}

/** Tells of tagged tracks that were not named, and whose album gain now differs from that of the named ones. */
export function remarkOnMates(run: ChangeRun, albums: AlbumOrders[], { trackIds }: TrackSet): void {
  for (const orders of albums) {
    const outdated = orders.album.tracks
      .filter((track) => !trackIds.has(track.id) && holdsOldAlbumGain(track, orders.level, run.settings))
      .map(({ path }) => path);
    if (!orders.album.hasGain || outdated.length === 0) continue;
    const advice = 'Apply to the whole album to give all its tracks one album gain.';
    remarkOn(run, orders, `Other tracks of the album are now out of date: ${namesOf(outdated.sort())}. ${advice}`);
  }
}
