import type { FileResult } from '../../src-shared/commands/changes.ts';
import type { GainTags } from '../../src-shared/gain-tags.ts';
import type { Settings } from '../../src-shared/settings.ts';
import type { Bake } from '../tags/editor.ts';
import type { Forecast } from './review/forecast.ts';

export interface BakeOrder extends Bake {
  /** What the file's own record said was baked when `steps` was worked out. The file must still say so. */
  recordedSteps: number;
  /** A refused bake leaves the file to get its tags alone, whereas a refused unbake leaves it as it is. */
  isUnbake: boolean;
}

export interface SetOrder {
  kind: 'set';
  path: string;
  /** The fingerprint of the audio that was measured. */
  audio: string;
  /** The tags for the audio as it is now. A bake adjusts them by its steps. */
  tags: GainTags;
  byUser: { track: boolean; album: boolean };
  bake?: BakeOrder;
  /** The orders that have the same number here are baked all together or not at all. */
  albumId?: number;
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

/** What holds for all the orders of a run. */
export interface OrderTerms {
  libraryPath: string;
  settings: Settings;
  /** The batch that new changes join. */
  batch: number | null;
  dryRun: boolean;
}

/** Orders that share their commits to the journal. */
export interface OrderGroup<Kind extends Order = Order> extends OrderTerms {
  orders: Kind[];
  /** Set to 1 when no further file is to be started. Unlike the pool's own signal, it cuts nothing short. */
  stop: Int32Array;
}

export interface Report extends FileResult {
  /** The index cannot be told of this write without another look at the file. */
  needsScan?: boolean;
  /** The file was skipped for a cause that will pass, so a plain undo must not go on to an older batch. */
  isDelayed?: boolean;
  /** In a dry run, what the write would mean. */
  forecast?: Forecast;
}

export const NOT_REACHED = 'Stopped before this file was reached.';

export function report(path: string, result: FileResult['result'], reason: string | null = null): Report {
  return { path, result, reason };
}

export function delayed(path: string, reason: string): Report {
  return { ...report(path, 'skipped', reason), isDelayed: true };
}

/** Whether the file is now as its order wanted it. */
export function isFulfilled({ result }: Report): boolean {
  return result === 'written' || result === 'unchanged';
}

export function isStopped({ stop }: OrderGroup): boolean {
  return Atomics.load(stop, 0) === 1;
}
