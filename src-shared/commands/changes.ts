import * as z from 'zod';
import type { FieldChange } from '../gain-tags.ts';
import type { LeftOut } from '../report.ts';
import { idSchema, selectionSchema } from '../selection.ts';
import { overridesSchema } from '../settings.ts';
import { span } from './arguments.ts';
import { command, type Page } from './command.ts';
import type { ReviewSummary } from './review.ts';

export type FileResultKind = 'written' | 'unchanged' | 'planned' | 'skipped' | 'failed';

export interface FileResult {
  path: string;
  result: FileResultKind;
  reason: string | null;
  /** It was skipped because it may still be arriving. */
  unfinished?: true;
  /** In a dry run, each field's old and new value. */
  changes?: FieldChange[];
}

/** Other programs are written against this shape: add to it, but change nothing in it. */
export interface BatchResult<File extends FileResult = FileResult> {
  /** Null when no music file was changed. */
  batch: number | null;
  files: File[];
  counts: Record<FileResultKind, number>;
  /** Stopped early. Files that were not reached are skipped. */
  cancelled: boolean;
  /** What was passed over although it may be music. From the commands that scan. */
  leftOut?: LeftOut[];
  /** What holds for a whole album or the whole run, such as that an album is incomplete. */
  notes?: string[];
  /** From a dry run that was asked to `summarise`. */
  summary?: ReviewSummary;
}

export interface BatchView {
  id: number;
  kind: 'apply' | 'bake' | 'unbake' | 'clear';
  /** ISO 8601, in UTC. */
  time: string;
  /** The deepest folder that holds all the batch's files. */
  folder: string;
  files: number;
  undoneFiles: number;
}

export interface BatchFileView {
  path: string;
  undone: boolean;
  changes: FieldChange[];
}

const options = z.strictObject({
  settings: overridesSchema.default({}),
  dryRun: z.boolean().default(false),
  /** Lists no more files than this, those that failed or were skipped first. `counts` covers them all. */
  maxFiles: z.int().min(0).optional(),
  /** Has a dry run give a `summary`, whose albums and files the `review.` commands then list. */
  summarise: z.boolean().default(false),
});
const onSelection = options.extend({ selection: selectionSchema });
const page = z.strictObject(span);

export const changeCommands = {
  apply: command<BatchResult>()(onSelection.extend({ bake: z.enum(['track', 'album']).optional() })),
  clear: command<BatchResult>()(onSelection),
  /** Takes baked gain out of the audio again, whichever program put it there. */
  unbake: command<BatchResult>()(onSelection),
  /** With neither a batch nor a selection, the newest batch that is not yet undone. */
  undo: command<BatchResult>()(options.extend({ batch: idSchema.optional(), selection: selectionSchema.optional() })),
  /** How many of these tracks have a change that could be undone. */
  'history.undoable': command<number>()(z.strictObject({ selection: selectionSchema })),
  /** Newest first. */
  'history.list': command<Page<BatchView>>()(page),
  'history.files': command<Page<BatchFileView>>()(page.extend({ batch: idSchema })),
  /** Forgets this batch and all older ones, which can then no longer be undone. */
  'history.prune': command<{ batches: number }>()(z.strictObject({ throughBatch: idSchema })),
};
