import { sep } from 'node:path';
import type { StandingChange } from '../../library/store/journal-queries.ts';

/** What is at a path now. */
export interface Sighting {
  audio: string;
  inode: string;
}

/** `exact`: byte for byte what a change left behind. `gain`: it has that change's gain, among other tags. */
export type Fit = 'exact' | 'gain' | 'none';

/** The standing changes of one file. */
export interface Trail {
  /** Oldest first. Each starts from the audio that the one before it left. */
  changes: StandingChange[];
  newest: StandingChange;
  /** Where the file is. Null if that is not known, or not yet. */
  found: string | null;
  /** Several files could be it. */
  isAmbiguous?: boolean;
  /** It is lost, and the file at its old path belongs to another trail. */
  isDisplaced?: boolean;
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
export interface Candidate {
  trail: Trail;
  path: string;
  inode: string;
  fit: Fit;
  /** The user named this file. */
  isNamed: boolean;
  /** The trail's own drive is out of reach, so its file may well be there still. */
  isAway: boolean;
}

function sharedTail(path: string, other: string): number {
  const [names, otherNames] = [path.split(sep).reverse(), other.split(sep).reverse()];
  const index = names.findIndex((name, i) => name !== otherNames[i]);
  return index < 0 ? names.length : index;
}

/** Higher is likelier. An inode ranks below the bytes, since a new file may get that of one just deleted. */
function rankOf({ trail: { newest }, path, inode, fit, isNamed }: Candidate): number {
  const signs = [fit === 'exact', inode === newest.inode, path === newest.path, isNamed];
  return signs.reduce((rank, sign) => rank * 2 + Number(sign), 0) * 1024 + sharedTail(path, newest.path);
}

function isCredible({ trail: { newest }, path, inode, fit, isNamed, isAway }: Candidate): boolean {
  return path === newest.path || inode === newest.inode || (fit !== 'none' && (isNamed || !isAway));
}

/**
 * Decides which file belongs to which trail, among several that all have the same audio. Each gets one at most. Of two
 * equal claims the newer wins, as where a baked file was restored from a backup and baked again.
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
    // As many equal files as equal trails is no doubt: all get the same treatment whichever way round it is.
    trail.isAmbiguous = rivals.length > equals.filter((other) => other.path === path).length;
    if (!trail.isAmbiguous) trail.found = path;
    open = open.filter((other) => other.trail !== trail && other.path !== trail.found);
  }
}
