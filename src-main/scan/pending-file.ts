import type { Listing } from './listing.ts';

/** A file that a scan has to read. */
export interface PendingFile {
  path: string;
  /** As the walk found it. */
  stamp: string;
  size: number;
  folderId: number | null;
  /** Its track, if it has one yet, and the stamp that the index had for it at the time of the walk. */
  id?: number;
  indexedStamp?: string;
  /**
   * - `unlisted`: it is new or has changed, so the index does not have its tags.
   * - `waiting`: the index has its tags, and nothing of its audio.
   * - `doubtful`: the index has it whole, but its stamp cannot prove that, or it is to be tried again.
   * - `same`: its audio is what the index has. Only its tags and whether it is unfinished are to be read again.
   */
  state: 'unlisted' | 'waiting' | 'doubtful' | 'same';
  remeasure: boolean;
  /** What this scan's first pass found, which spares the second a new parse. */
  listed?: Pick<Listing, 'stamp' | 'hints'>;
  /** Why the walk could not even look at it. */
  error?: string;
}
