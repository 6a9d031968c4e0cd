// Joins the albums of neighbouring folders whose tags make them the discs of one release.

import { basename } from 'node:path';
import { areNeighbours, nameKeyOf } from './disc-names.ts';
import type { AlbumGroup } from './grouping.ts';
import type { Track } from './track.ts';

/** An album as one folder has it. */
interface Part {
  group: AlbumGroup;
  home: string;
  discs: Set<number>;
  /** These three are empty where the tags do not say. */
  albumArtist: string;
  releaseId: string;
  discTotal: string;
  /** The one artist of all its tracks, if it has several tracks and no album artist. */
  soleArtist: string;
  year: number | null;
  /** The parts that it has been joined with, itself among them. */
  set: Part[];
}

function partOf(group: AlbumGroup): Part {
  const { tracks } = group;
  const first = <Value>(valueOf: (track: Track) => Value | null): Value | null =>
    tracks.map(valueOf).find((value) => value !== null) ?? null;
  const albumArtist = nameKeyOf(first((track) => track.albumArtist));
  const artists = new Set(tracks.map((track) => nameKeyOf(track.artist)));
  const part: Part = {
    group,
    home: tracks.map((track) => track.home).sort()[0]!,
    discs: new Set(tracks.flatMap((track) => track.disc ?? [])),
    albumArtist,
    releaseId: first((track) => track.releaseId) ?? '',
    // Disc 2 of 1 comes from a folder's name beside a ripper's default tag, which says nothing of the set.
    discTotal: String(first(({ disc, discTotal }) => ((discTotal ?? 0) >= (disc ?? 1) ? discTotal : null)) ?? ''),
    soleArtist: albumArtist === '' && tracks.length > 1 && artists.size === 1 ? [...artists][0]! : '',
    year: first((track) => track.year),
    set: [],
  };
  part.set.push(part);
  return part;
}

function mayBeOneRelease(a: Part, b: Part): boolean {
  const agree = (fact: 'albumArtist' | 'releaseId' | 'discTotal' | 'soleArtist'): boolean =>
    a[fact] === '' || b[fact] === '' || a[fact] === b[fact];
  if (!a.discs.isDisjointFrom(b.discs) || !agree('albumArtist') || !agree('releaseId')) return false;
  return (a.releaseId !== '' && b.releaseId !== '') || (agree('discTotal') && agree('soleArtist'));
}

function sharedLength(a: string[], b: string[]): number {
  const index = a.findIndex((character, at) => character !== b[at]);
  return index < 0 ? a.length : index;
}

/** Where two editions lie side by side, each disc goes with the one whose folder is named most like its own. */
function likeness(a: Part, b: Part): number {
  const [nameA, nameB] = [[...basename(a.home)], [...basename(b.home)]];
  const shared = sharedLength(nameA, nameB) + sharedLength(nameA.toReversed(), nameB.toReversed());
  return shared + (a.year === b.year ? 0.5 : 0);
}

function joinSets(parts: Part[]): void {
  const pairs: { a: Part; b: Part; likeness: number }[] = [];
  // A thousand folders of "Unknown Album" are all disc 1, and so make no pair at all.
  const byDisc = [...Map.groupBy(parts, ({ discs }) => Math.min(...discs)).values()];
  for (const [index, alike] of byDisc.entries()) {
    for (const b of byDisc.slice(index + 1).flat()) {
      for (const a of alike) if (areNeighbours(a.home, b.home)) pairs.push({ a, b, likeness: likeness(a, b) });
    }
  }
  for (const { a, b } of pairs.sort((x, y) => y.likeness - x.likeness)) {
    if (a.set === b.set || !a.set.every((one) => b.set.every((other) => mayBeOneRelease(one, other)))) continue;
    const set = [...a.set, ...b.set];
    for (const part of set) part.set = set;
  }
}

const byKey = (a: AlbumGroup, b: AlbumGroup): number => (a.key < b.key ? -1 : 1);

/** The groups all have one album title. A joined album takes the lowest of its parts' keys. */
export function joinDiscSets(groups: AlbumGroup[]): AlbumGroup[] {
  if (groups.length < 2) return groups;
  const parts = groups.toSorted(byKey).map(partOf);
  joinSets(parts.filter(({ discs }) => discs.size > 0));
  return [...new Set(parts.map(({ set }) => set))].map((set) => {
    const members = set.map(({ group }) => group).sort(byKey);
    return { ...members[0]!, tracks: members.flatMap(({ tracks }) => tracks) };
  });
}
