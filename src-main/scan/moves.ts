// Tells files that have moved from files that were copied, so that the user's choices follow the former.

import { stat } from 'node:fs/promises';
import { batchesOf, pacer } from '../base/pacing.ts';
import { sharedTail } from '../base/shared-tail.ts';
import type { Library } from '../library/library.ts';

const IDS_AT_ONCE = 1000;
const FILES_AT_ONCE = 50;

async function existingAmong(paths: Iterable<string>): Promise<Set<string>> {
  const existing = new Set<string>();
  for (const some of batchesOf(paths, FILES_AT_ONCE)) {
    const stats = await Promise.all(some.map((path) => stat(path).catch(() => null)));
    for (const [index, path] of some.entries()) if (stats[index]?.isFile()) existing.add(path);
  }
  return existing;
}

/** Records which of the files that share audio with these newly indexed tracks are on the disk together. */
export async function noteTwins(library: Library, trackIds: number[]): Promise<void> {
  const pace = pacer();
  const groups = new Map<string, string[]>();
  for (const ids of batchesOf(trackIds, IDS_AT_ONCE)) {
    library.choices.noteAudioOf(ids);
    for (const paths of library.twins.pathsSharingAudioWith(ids)) groups.set(paths.sort()[0]!, paths);
    await pace();
  }
  for (const some of batchesOf(groups.values(), FILES_AT_ONCE)) {
    const existing = await existingAmong(some.flat());
    const together = some.map((paths) => paths.filter((path) => existing.has(path))).filter(({ length }) => length > 1);
    if (together.length > 0) library.twins.noteSeenTogether(together.flat(), Date.now());
  }
}

/** Gives these tracks the choices that were made for their audio at a path which no longer leads to a file. True if any. */
export async function followMoves(library: Library, trackIds: ReadonlySet<number>): Promise<boolean> {
  const pace = pacer();
  const possible = library.choices
    .possibleMoves(trackIds.size > IDS_AT_ONCE ? undefined : [...trackIds])
    .filter(({ from, to, trackId }) => trackIds.has(trackId) && !library.twins.coexisted(from, to));
  const existing = await existingAmong(new Set(possible.map(({ from }) => from)));
  const moves = possible.filter(({ from }) => !existing.has(from));
  const taken = new Set<string>();
  for (const move of moves.sort((a, b) => sharedTail(b.from, b.to) - sharedTail(a.from, a.to))) {
    if (taken.has(move.from) || taken.has(move.to)) continue;
    taken.add(move.from).add(move.to);
    library.choices.follow(move);
    await pace();
  }
  return moves.length > 0;
}
