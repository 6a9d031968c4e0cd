import { hash } from 'node:crypto';
import { fromDb } from '../../../src-shared/decibels.ts';
import type { GainTags } from '../../../src-shared/gain-tags.ts';
import { Problem } from '../../../src-shared/problem.ts';
import type { ByteSource } from '../../base/byte-source.ts';
import { editorFor } from '../../tags/registry.ts';
import { coverMasks } from '../../tags/cover-masks.ts';
import { spanTracker, spliced } from '../../tags/edit/splices.ts';
import type { GainEdit, Splice, TagStyle } from '../../tags/editor.ts';
import { undoPatches } from '../bake/undo-patches.ts';
import { report, type Report, type SetOrder } from '../orders.ts';
import { toPatches, toSplices, type Patch } from '../patches.ts';
import type { Change } from '../record.ts';
import { bakerFor, shifted } from '../shifted.ts';
import { digestAfter, hasGainOf, holdsPatches, isConcernOf, isExactlyAfter, movesNothing } from '../versions.ts';
import { differsAtMostInStatus, type Subject } from './subject.ts';

/** What is to be written, before it is known whether it may be. */
export interface Draft {
  steps: number;
  /** The file with those steps baked in. */
  base: ByteSource;
  patches: Patch[];
  /** The change that this takes back exactly. The result is bytes that the file has had, and needs no second reader. */
  reverses?: { change: Change; audioBefore: string };
  /** See `Sketch.fulfils`. */
  fulfils?: string;
  /** These stand in `base` for covers that were not read. */
  masks?: Splice[];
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

/** Plans without reading the covers, unless it turns out that one of them is in the way or that the file has to grow. */
export function draftTags(subject: Subject, edit: GainEdit): Draft {
  const { file, format, vouched } = subject;
  const masks = vouched && !vouched.isBroken ? coverMasks(file, format) : [];
  if (masks.length === 0) return draftEdit(subject, edit);
  const draft = draftEdit({ ...subject, file: spliced(file, masks) }, edit);
  const track = spanTracker(toSplices(draft.patches));
  const isSpared = ({ offset, remove }: Splice): boolean => track({ start: offset, end: offset + remove }) !== null;
  return movesNothing(draft) && masks.every(isSpared) ? { ...draft, masks } : draftEdit(subject, edit);
}

/** An edit that the file is known to fulfil needs no look at the file at all. */
function draftUnlessFulfilled(subject: Subject, edit: Extract<GainEdit, { kind: 'set' }>): Draft {
  const { tags, byUser, style } = edit;
  const terms = JSON.stringify([tags, byUser, style.opus, style.keyCase, style.soundCheck]);
  const fulfils = hash('sha1', terms, 'base64').slice(0, 16);
  if (subject.vouched?.fulfils === fulfils) return { steps: 0, base: subject.file, patches: [] };
  return { ...draftTags(subject, edit), fulfils };
}

export function draftSet(subject: Subject, order: SetOrder, style: TagStyle): Draft | Report {
  const { path, tags, byUser, bake, note } = order;
  const changed = report(path, 'skipped', 'The file changed after it was measured. Apply again.');
  if (!differsAtMostInStatus(subject.stamp, subject.indexed?.stamp) || subject.audio() !== order.audio) return changed;
  const edit = { kind: 'set', tags, style, byUser } as const;
  if (!bake?.steps) return { ...draftUnlessFulfilled(subject, edit), note };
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

/** Where both digests are known, comparing them takes the place of a rehearsal. */
function isAsLeft(subject: Subject, change: Change): boolean {
  if (!holdsPatches(subject.file, change)) return false;
  const left = digestAfter(change);
  return left === undefined ? isExactlyAfter(subject.file, change) : subject.sketch().digest === left;
}

export function draftUndo(subject: Subject, change: Change, audio: { before: string; after: string }): Draft | Report {
  const { path, file, format } = subject;
  const steps = 0 - change.steps;
  if (isAsLeft(subject, change)) {
    const base = shifted(file, format, steps);
    return { steps, base, patches: undoPatches(file, base, change), reverses: { change, audioBefore: audio.before } };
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
