import type { Settings } from './settings.ts';

export type ActivityKind = 'scan' | 'apply' | 'clear' | 'undo' | 'export';

/** A long job that is under way. */
export interface Activity {
  id: number;
  kind: ActivityKind;
  /** Tells a bake or an unbake from a plain apply, and marks the short scan of what the user has opened or is playing. */
  purpose?: 'bake' | 'unbake' | 'wanted';
  /** Every job starts by finding files and measuring those that are new. Totals count within the phase. */
  phase: 'finding' | 'measuring' | 'writing';
  /** Started by a change on disk or by the clock, not by the user. */
  automatic: boolean;
  /** Only looks at what would be written. */
  dryRun: boolean;
  paused: boolean;
  cancelling: boolean;
  done: number;
  total: number;
  failed: number;
  /** From 0 to 1, by size. Null while finding. */
  fraction: number | null;
  secondsLeft: number | null;
  currentPath: string | null;
}

/** Events are batched: each kind comes a few times a second at most. */
export type EngineEvent =
  | { type: 'activities'; activities: Activity[] }
  /** Lists, counts or folders have changed: ask again for what is shown. */
  | { type: 'library' }
  | { type: 'history' }
  | { type: 'settings'; settings: Settings }
  /** Something that the user should know and that no command's result tells. */
  | { type: 'notices'; notices: Notice[] };

export interface Notice {
  id: number;
  message: string;
}
