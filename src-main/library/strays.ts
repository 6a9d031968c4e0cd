// A stray is a file that failed before its album could be read. Its name and its folder are all there is to go by.

import { dirname, parse } from 'node:path';
import type { AlbumGroup } from './grouping.ts';
import type { Track } from './track.ts';

/** A folder with more albums than this is a heap of downloads, where a stray is most likely a song of its own. */
const MOST_ALBUMS_IN_A_FOLDER = 2;
/** Shorter beginnings, such as "The ", are shared by chance. */
const SHORTEST_TELLING_PREFIX = 6;

export function isStray(track: Track): boolean {
  return track.error !== null && track.titleKey === '' && track.artist === null && track.manualGroup === null;
}

function nameOf({ path }: Track): { prefix: string; number: number | null; ending: string } {
  const { name, ext } = parse(path.toLowerCase());
  const [, prefix = name, digits] = /^(|.*?\D)(\d{1,3})(?!\d)/s.exec(name) ?? [];
  return { prefix, number: digits ? Number(digits) : null, ending: ext };
}

/** `Band - Album - 03.flac` beside `Band - Album - 02.flac`, or `03 Song.flac` where an album has 2 and 4 but no 3. */
function isNamedLike(stray: Track, { tracks }: AlbumGroup): boolean {
  const { prefix, number, ending } = nameOf(stray);
  const names = tracks.map(nameOf).filter((name) => name.ending === ending && name.prefix === prefix);
  if (number === null || names.length === 0) return false;
  if (prefix.length >= SHORTEST_TELLING_PREFIX) return true;
  const numbers = names.flatMap((name) => name.number ?? []);
  return numbers.length > 1 && !numbers.includes(number) && numbers.some((other) => Math.abs(other - number) === 1);
}

/** The albums that a stray may belong to, among the groups that have a track in its home. */
export function albumsOfStray(stray: Track, groups: AlbumGroup[]): AlbumGroup[] {
  const beside = groups.filter(({ tracks }) => tracks.some(({ path }) => dirname(path) === dirname(stray.path)));
  const near = beside.length > 0 ? beside : groups;
  if (near.length <= 1) return near;
  const named = near.filter((group) => !group.singles && isNamedLike(stray, group));
  if (named.length > 0) return named;
  if (near.length > MOST_ALBUMS_IN_A_FOLDER || near.some(({ singles }) => singles)) return [];
  const { ending } = nameOf(stray);
  return near.filter(({ tracks }) => tracks.some((track) => nameOf(track).ending === ending));
}
