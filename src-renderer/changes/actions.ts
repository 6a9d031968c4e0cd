import AudioLines from '@lucide/svelte/icons/audio-lines';
import Eraser from '@lucide/svelte/icons/eraser';
import Flame from '@lucide/svelte/icons/flame';
import ListChecks from '@lucide/svelte/icons/list-checks';
import Snowflake from '@lucide/svelte/icons/snowflake';
import Undo from '@lucide/svelte/icons/undo-2';
import BakeDialog from './BakeDialog.svelte';
import ResultDialog from './ResultDialog.svelte';
import ReviewDialog from './ReviewDialog.svelte';
import type { AppState } from '../state/app.svelte.ts';
import { resultSummary } from './words.ts';
import type { Action, Scope } from '../actions/action.ts';
import { sendChange, type ChangeRequest } from './change-request.ts';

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
  const { batch, counts } = result;
  const onundo = kind === 'undo' || batch === null ? undefined : () => write(app, { kind: 'undo', batch });
  const hasTrouble = counts.failed + counts.skipped > 0;
  const details = { label: 'Details', run: () => app.dialogs.open(ResultDialog, { kind, result, onundo }) };
  app.toasts.show({
    topic: 'change',
    message: resultSummary(kind, result),
    tone: hasTrouble ? 'warning' : counts.written > 0 ? 'success' : 'info',
    actions: [...(hasTrouble || onundo ? [details] : []), ...(onundo ? [{ label: 'Undo', run: onundo }] : [])],
  });
}

/** Shows old against new, and writes if the user agrees. `name` says what the request covers. */
export async function reviewChange(app: AppState, request: ChangeRequest, name: string): Promise<void> {
  if (await app.dialogs.open(ReviewDialog, { request, name })) await write(app, request);
}

/** In one step, unless the user has asked to review every change. */
export function makeChange(app: AppState, request: ChangeRequest, name: string): Promise<void> {
  return app.preferences.alwaysReview ? reviewChange(app, request, name) : write(app, request);
}

/** Where one track is in hand, its format is known; otherwise the review says which files cannot be baked. */
function mayBake({ track }: Scope): boolean {
  return !track || track.format === 'mp3' || track.format === 'opus';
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
