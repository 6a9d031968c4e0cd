import AudioLines from '@lucide/svelte/icons/audio-lines';
import Eraser from '@lucide/svelte/icons/eraser';
import Flame from '@lucide/svelte/icons/flame';
import ListChecks from '@lucide/svelte/icons/list-checks';
import Snowflake from '@lucide/svelte/icons/snowflake';
import Undo from '@lucide/svelte/icons/undo-2';
import { FORMATS } from '../../src-shared/formats.ts';
import ConfirmDialog from '../primitives/ConfirmDialog.svelte';
import { counted } from '../text/numbers.ts';
import { baseName } from '../text/paths.ts';
import BakeDialog from './BakeDialog.svelte';
import ResultDialog from './ResultDialog.svelte';
import ReviewDialog from './ReviewDialog.svelte';
import type { AppState } from '../state/app.svelte.ts';
import { notesSummary, resultSummary } from './words.ts';
import type { Action, Scope } from '../actions/action.ts';
import { despiteUnfinished, sendChange, unfinishedPaths, type ChangeRequest } from './change-request.ts';

/** Writes at once, and then says what happened, with Undo at hand. */
async function write(app: AppState, request: ChangeRequest): Promise<void> {
  // A double click would answer "nothing to do", and take the first click's Undo off the screen.
  const key = JSON.stringify(request);
  if (app.changesUnderWay.has(key)) return;
  app.changesUnderWay.add(key);
  const result = await app.toasts.attempt(sendChange(app.bridge, request));
  app.changesUnderWay.delete(key);
  if (!result) return;
  const { kind } = request;
  const { batch, counts, notes = [], leftOut = [] } = result;
  const unfinished = unfinishedPaths(result);
  const onundo = kind === 'undo' || batch === null ? undefined : () => write(app, { kind: 'undo', batch });
  const onwriteanyway = unfinished.length > 0 ? () => writeAnyway(app, request, unfinished) : undefined;
  const hasTrouble = counts.failed + counts.skipped + notes.length > 0;
  const details = {
    label: 'Details',
    run: () => app.dialogs.open(ResultDialog, { kind, result, onundo, onwriteanyway }),
  };
  app.toasts.show({
    topic: 'change',
    message: resultSummary(kind, result),
    note: notesSummary(result),
    tone: hasTrouble ? 'warning' : counts.written > 0 ? 'success' : 'info',
    actions: [
      ...(hasTrouble || onundo || leftOut.length > 0 ? [details] : []),
      ...(onwriteanyway ? [{ label: 'Write anyway…', run: onwriteanyway }] : []),
      ...(onundo ? [{ label: 'Undo', run: onundo }] : []),
    ],
  });
}

async function writeAnyway(app: AppState, request: ChangeRequest, paths: string[]): Promise<void> {
  const files = paths.length === 1 ? `“${baseName(paths[0]!)}”` : counted(paths.length, 'file');
  const isConfirmed = await app.dialogs.open(ConfirmDialog, {
    title: `Write to ${files} anyway?`,
    text: 'If a download or a copy is still under way, writing now can spoil it beyond Undo. Go ahead only if nothing more is going to arrive.',
    confirm: 'Write anyway',
    isFinal: true,
  });
  if (isConfirmed) await write(app, despiteUnfinished(request, paths));
}

/** Shows old against new, and writes if the user agrees. `name` says what the request covers. */
export async function reviewChange(app: AppState, request: ChangeRequest, name: string): Promise<void> {
  const answer = await app.dialogs.open(ReviewDialog, { request, name });
  if (answer === 'write') await write(app, request);
  else if (answer) await writeAnyway(app, request, answer.unfinished);
}

/** Writes in one step, unless the user has asked to review every change. */
export function makeChange(app: AppState, request: ChangeRequest, name: string): Promise<void> {
  return app.preferences.alwaysReview ? reviewChange(app, request, name) : write(app, request);
}

/** Where one track is in hand, its format is known; otherwise the review says which files cannot be baked. */
function mayBake({ track }: Scope): boolean {
  return !track || FORMATS[track.format].isBakeable;
}

export const level: Action = {
  label: 'Level',
  icon: AudioLines,
  group: 'level',
  inToolbar: true,
  run: ({ selection, name }, app) => makeChange(app, { kind: 'apply', selection }, name),
};

export const reviewAndLevel: Action = {
  label: 'Review, then level…',
  icon: ListChecks,
  group: 'level',
  run: ({ selection, name }, app) => reviewChange(app, { kind: 'apply', selection }, name),
};

export const undo: Action = {
  label: 'Undo',
  icon: Undo,
  group: 'level',
  inToolbar: true,
  run: ({ selection, name }, app) => makeChange(app, { kind: 'undo', selection }, name),
};

export const clear: Action = {
  label: 'Clear gain tags…',
  icon: Eraser,
  group: 'advanced',
  run: ({ selection, name }, app) => reviewChange(app, { kind: 'clear', selection }, name),
};

export const bake: Action = {
  label: 'Bake gain in…',
  icon: Flame,
  group: 'advanced',
  appliesTo: mayBake,
  async run({ selection, name }, app) {
    const gain = await app.dialogs.open(BakeDialog, { name });
    if (gain) await reviewChange(app, { kind: 'bake', selection, gain }, name);
  },
};

export const unbake: Action = {
  label: 'Unbake…',
  icon: Snowflake,
  group: 'advanced',
  appliesTo: mayBake,
  run: ({ selection, name }, app) => reviewChange(app, { kind: 'unbake', selection }, name),
};

export const changeActions: Action[] = [level, reviewAndLevel, undo, clear, bake, unbake];
