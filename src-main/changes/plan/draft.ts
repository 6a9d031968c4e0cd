import { fromDb } from '../../../src-shared/decibels.ts';
import type { GainTags } from '../../../src-shared/gain-tags.ts';
import { Problem } from '../../../src-shared/problem.ts';
import type { ByteSource } from '../../base/byte-source.ts';
import { editorFor } from '../../tags/registry.ts';
import type { GainEdit, TagStyle } from '../../tags/editor.ts';
import { undoPatches } from '../bake/undo-patches.ts';
import { report, type Report, type SetOrder } from '../orders.ts';
import { toPatches, type Patch } from '../patches.ts';
import type { Change } from '../record.ts';
import { bakerFor, shifted } from '../shifted.ts';
import { hasGainOf, isConcernOf, isExactlyAfter } from '../versions.ts';
import { differsAtMostInStatus, type Subject } from './subject.ts';

/** What is to be written, before it is known whether it may be. */
export interface Draft {
  steps: number;
  /** The file with those steps baked in. */
  base: ByteSource;
  patches: Patch[];
  /** The result is proven to be bytes that the file has had before, so it needs no second reader. */
  isExact?: boolean;
  note?: string;
}

export function isEmpty({ steps, patches }: Draft): boolean {
  return steps === 0 && patches.length === 0;
}

export function draftEdit({ file, format }: Subject, edit: GainEdit, steps = 0): Draft {
  const base = shifted(file, format, steps);
  return { steps, base, patches: toPatches(base, editorFor(format).plan(base, edit)) };
}

function remainingAfter(tags: GainTags, bakedDb: number): GainTags {
  const gain = (db: number | null): number | null => (db === null ? null : db - bakedDb);
  const peak = (linear: number | null): number | null => (linear === null ? null : linear * fromDb(bakedDb));
  return {
    trackGain: gain(tags.trackGain),
    trackPeak: peak(tags.trackPeak),
    albumGain: gain(tags.albumGain),
    albumPeak: peak(tags.albumPeak),
  };
}

export function draftSet(subject: Subject, order: SetOrder, style: TagStyle): Draft | Report {
  const { path, tags, byUser, bake, note } = order;
  const changed = report(path, 'skipped', 'The file changed after it was measured. Apply again.');
  if (!differsAtMostInStatus(subject.stamp, subject.indexed?.stamp) || subject.audio() !== order.audio) return changed;
  const edit = { kind: 'set', tags, style, byUser } as const;
  if (!bake?.steps) return { ...draftEdit(subject, edit), note };
  try {
    const baker = bakerFor(subject.format);
    if (baker.bakedSteps(subject.file) !== bake.recordedSteps) return changed;
    return draftEdit(subject, { ...edit, tags: remainingAfter(tags, bake.steps * baker.stepDb), bake }, bake.steps);
  } catch (error) {
    // The refusal of one track has to stop its whole album.
    if (bake.isUnbake || order.albumId !== undefined || !(error instanceof Problem)) throw error;
    return { ...draftEdit(subject, edit), note: `Not baked. ${error.message}` };
  }
}

export function draftUndo(subject: Subject, change: Change, audio: { before: string; after: string }): Draft | Report {
  const { path, file, format } = subject;
  const steps = 0 - change.steps;
  if (isExactlyAfter(file, change)) {
    const base = shifted(file, format, steps);
    return { steps, base, patches: undoPatches(file, base, change), isExact: true };
  }
  const [hasNewAudio, hasOldAudio] = [subject.audio() === audio.after, subject.audio() === audio.before];
  if (!hasNewAudio && !hasOldAudio) {
    return report(path, 'skipped', 'The audio has changed since, as with a new rip. The file was left alone.');
  }
  const fields = editorFor(format).read(file);
  if (hasNewAudio && hasGainOf(fields, change, 'fieldsAfter')) {
    const concerns = isConcernOf(change);
    const restored = [...change.fieldsBefore.filter(concerns), ...fields.filter((field) => !concerns(field))];
    return draftEdit(subject, { kind: 'restore', fields: restored }, steps);
  }
  if (hasOldAudio && hasGainOf(fields, change, 'fieldsBefore')) {
    return { steps: 0, base: file, patches: [], note: 'The file already has its earlier gain.' };
  }
  return report(path, 'skipped', 'Another program has changed the gain since. Its newer values were left alone.');
}
