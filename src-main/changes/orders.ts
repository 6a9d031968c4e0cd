import type { FileResult } from '../../src-shared/commands/changes.ts';
import type { GainTags } from '../../src-shared/gain-tags.ts';
import type { Settings } from '../../src-shared/settings.ts';
import type { StepRange } from '../tags/editor.ts';

export interface SetOrder {
  kind: 'set';
  path: string;
  /** The fingerprint of the audio that was measured. */
  audio: string;
  /** For the audio as it is, before any bake. */
  tags: GainTags;
  byUser: { track: boolean; album: boolean };
  /** A bake that is refused leaves the file to get its tags alone, unless it is `required`. */
  bake?: { steps: number; albumRange?: StepRange; required?: boolean };
  /** Why the file gets no bake although one was asked for. */
  note?: string;
}

export interface UndoOrder {
  kind: 'undo';
  path: string;
  change: number;
}

/** What a worker is to do with one file. */
export type Order = SetOrder | UndoOrder | { kind: 'clear'; path: string };

/** Orders that share their commits to the journal. */
export interface OrderGroup {
  libraryPath: string;
  orders: Order[];
  settings: Settings;
  /** The batch that new changes join. */
  batch: number | null;
  dryRun: boolean;
  /** Set to 1 when no further file is to be started. Unlike the pool's own signal, it cuts nothing short. */
  stop: Int32Array;
}

export interface Report extends FileResult {
  /** The index cannot be told of this write without another look at the file. */
  needsScan?: boolean;
}

export const NOT_REACHED = 'Stopped before this file was reached.';

export function report(path: string, result: FileResult['result'], reason: string | null = null): Report {
  return { path, result, reason };
}
