import { sharedTail } from '../../base/shared-tail.ts';
import type { StandingChange } from '../../library/store/journal-queries.ts';

/** What is at a path now. */
export interface Sighting {
  /** As the disk spells it. */
  path: string;
  audio: string;
  inode: string;
}

/** How a file compares with the one that a change was made to. */
export interface Likeness {
  /** `exact`: byte for byte what the change left behind. `gain`: the file has that change's gain, among other tags. */
  fit: 'exact' | 'gain' | 'none';
  /** The file was created before the change was made to another. */
  isOlder: boolean;
}

/** What is left at the path of a changed file that is no longer there. */
export interface Vacancy {
  /** The file's own folder exists. */
  hasFolder: boolean;
  /** Whether the nearest folder that exists is on the drive that held the file. */
  drive: 'same' | 'other' | 'unknown';
  /** When the change was made. */
  timeMs: number;
}

/** The standing changes of one file. */
export interface Trail {
  /** Oldest first. Each change starts from the audio that the change before it left. */
  changes: StandingChange[];
  newest: StandingChange;
  /** Where the file is. Null if that is not known, or not yet. */
  found: string | null;
  /** Several files are equally likely to be the one that was changed. */
  isAmbiguous?: boolean;
  /** The file was not found, and the one at its old path belongs to another trail. */
  isDisplaced?: boolean;
  /** The file was not found, and may well come back with its drive or folder. */
  isAwaited?: boolean;
  /** The file was not found, and these are copies of it that must not be taken for it. */
  copies?: string[];
}

/** One path may have several trails, where a new rip has taken the place of the old. */
export function trailsOf(changes: StandingChange[]): Trail[] {
  return [...Map.groupBy(changes, ({ path }) => path).values()].flatMap((atPath) => {
    const trails: Trail[] = [];
    for (const change of atPath) {
      const trail = trails.findLast(({ newest }) => newest.audioAfter === change.audioBefore);
      if (trail) trail.changes.push((trail.newest = change));
      else trails.push({ changes: [change], newest: change, found: null });
    }
    return trails;
  });
}

/** A file that has the audio of a trail. */
export interface Candidate extends Pick<Likeness, 'fit'> {
  trail: Trail;
  path: string;
  inode: string;
  /** The file has the path at which the trail was last seen, in whatever spelling. */
  isInPlace: boolean;
  /** The file existed beside the trail's own, so it is not that file after a move. */
  isCopy: boolean;
  /** The user named this file. */
  isNamed: boolean;
  /** The trail's own drive is out of reach, so its file may well be there still. */
  isAway: boolean;
}

/**
 * Higher is likelier. A file that has its trail's path, inode and gain has not moved. An inode alone ranks below the
 * bytes, since a new file may get that of one just deleted.
 */
function rankOf({ trail: { newest }, path, inode, fit, isInPlace, isNamed }: Candidate): number {
  const hasInode = inode === newest.inode;
  const signs = [isInPlace && hasInode && fit !== 'none', fit === 'exact', hasInode, isInPlace, isNamed];
  return signs.reduce((rank, sign) => rank * 2 + Number(sign), 0) * 1024 + sharedTail(path, newest.path);
}

function isCredible({ trail: { newest }, inode, fit, isInPlace, isCopy, isNamed, isAway }: Candidate): boolean {
  if (isInPlace) return true;
  if (isCopy && !isNamed) return false;
  return inode === newest.inode || (fit !== 'none' && (isNamed || !isAway));
}

/**
 * Decides which file belongs to which trail, among several that all have the same audio. Each trail gets one file at
 * most. If two trails fit a file equally well the newer one gets it, as where a baked file was restored from a backup and baked again.
 */
export function pairUp(trails: Trail[], candidates: Candidate[]): void {
  let open = candidates
    .filter(isCredible)
    .map((candidate) => ({ ...candidate, rank: rankOf(candidate) }))
    .sort((a, b) => b.rank - a.rank || b.trail.newest.batch - a.trail.newest.batch);
  for (const trail of trails) trail.found = null;
  while (open[0]) {
    const { trail, path, rank } = open[0];
    const equals = open.filter((other) => other.rank === rank);
    const rivals = equals.filter((other) => other.trail === trail);
    // If there are as many equal trails as equal files, every file is undone alike, so the pairing does not matter.
    trail.isAmbiguous = rivals.length > equals.filter((other) => other.path === path).length;
    if (!trail.isAmbiguous) trail.found = path;
    open = open.filter((other) => other.trail !== trail && other.path !== trail.found);
  }
  const taken = new Set(trails.map(({ found }) => found));
  const copies = candidates.filter(({ isCopy, fit, path }) => isCopy && fit !== 'none' && !taken.has(path));
  for (const trail of trails) trail.copies = copies.flatMap((copy) => (copy.trail === trail ? copy.path : []));
}
