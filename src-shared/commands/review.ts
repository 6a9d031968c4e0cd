import * as z from 'zod';
import { byId, span } from './arguments.ts';
import type { FileResult } from './changes.ts';
import { command, type Page } from './command.ts';

/** A smaller change of gain is hard to hear. */
export const AUDIBLE_DB = 1;

/**
 * What a change would do to a file. Each file has exactly one of these.
 * - `shifted`: the level of its audio changes, as in a bake.
 * - `tagged`: it has no gain, and gets one.
 * - `cleared`: it has a gain, and is left with none.
 * - `moved`: its track gain or album gain changes by more than `AUDIBLE_DB`.
 * - `tidied`: its gains change by less, or only its other gain fields do.
 */
export const EFFECTS = ['shifted', 'tagged', 'cleared', 'moved', 'tidied', 'unchanged', 'skipped', 'failed'] as const;
export type Effect = (typeof EFFECTS)[number];

/** The files that would be skipped, or would fail, for one reason. */
export interface Hindrance {
  result: 'skipped' | 'failed';
  /** The reason of the first file. The others may differ from it in their numbers and their own names. */
  reason: string;
  files: number;
}

/** What a dry run would do, counted over all its files. */
export interface ReviewSummary {
  /** For the commands that list the review's albums and files. */
  id: number;
  effects: Record<Effect, number>;
  /** The files that cannot be changed where they lie, and are replaced by a changed copy. */
  copies: { files: number; bytes: number };
  /** The commonest first. */
  hindrances: Hindrance[];
  /** The files that are skipped because they may still be arriving. */
  unfinishedPaths: string[];
  notes: string[];
}

/** Files that are in no album of the library are listed by their folders. */
export interface ReviewedAlbum {
  /** Names the album within its review. */
  place: number;
  albumId: number | null;
  title: string;
  artist: string | null;
  effects: Partial<Record<Effect, number>>;
  /** The largest change of a file's level, in its audio or by its tags. Null if no file is written. */
  largestMoveDb: number | null;
}

export interface ReviewedFile extends FileResult {
  effect: Effect;
  isCopied: boolean;
}

/** Which files a list is to cover. With none of these, all that are not `unchanged`. */
const focus = z.strictObject({
  effect: z.enum(EFFECTS).optional(),
  isCopied: z.literal(true).optional(),
  /** A place in the summary's `hindrances`. */
  hindrance: z.int().min(0).optional(),
});
export type ReviewFocus = z.infer<typeof focus>;

const list = byId.extend({ ...span, focus: focus.default({}) });

export const reviewCommands = {
  /** Albums with a file that is skipped or fails come first, and then those whose level changes most. */
  'review.albums': command<Page<ReviewedAlbum>>()(list),
  'review.files': command<Page<ReviewedFile>>()(list.extend({ place: z.int().min(0) })),
  /** Lets the engine forget the review. */
  'review.close': command<null>()(byId),
};
