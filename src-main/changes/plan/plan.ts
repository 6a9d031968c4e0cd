import { randomBytes } from 'node:crypto';
import type { Format } from '../../../src-shared/formats.ts';
import type { StoredGain } from '../../../src-shared/gain-tags.ts';
import type { Settings } from '../../../src-shared/settings.ts';
import { isOpenForWriting } from '../../arrival/writers.ts';
import type { ByteSource } from '../../base/byte-source.ts';
import type { ReadCache } from '../../base/read-cache.ts';
import type { JournalQueries } from '../../library/store/journal-queries.ts';
import { editorFor } from '../../tags/registry.ts';
import type { Splice } from '../../tags/editor.ts';
import { fieldChanges } from '../../tags/edit/field-changes.ts';
import { spliced } from '../../tags/edit/splices.ts';
import type { Sketch } from '../../tags/sketch.ts';
import { readStoredGain, storedGainOf } from '../../tags/stored-gain.ts';
import { report, type Order, type OrderTerms, type Report } from '../orders.ts';
import { patched } from '../patches.ts';
import { unpack, type Change, type Intent } from '../record.ts';
import { forecastOf } from '../review/forecast.ts';
import { bakerFor } from '../shifted.ts';
import { unfinishedReport } from '../unfinished.ts';
import { digestAfter, movesNothing } from '../versions.ts';
import { OpenElsewhere } from '../write/disk.ts';
import { draftSet, draftTags, draftUndo, isEmpty, type Draft } from './draft.ts';
import { obstacleTo, whyArriving } from './obstacles.ts';
import { proveHarmless } from './proof.ts';
import { withSubject, type Subject } from './subject.ts';

/** A write that is ready to be journalled and made. */
export interface Plan {
  intent: Intent;
  /** The file must still have this stamp when it is written. */
  stamp: string;
  hasSureStamp: boolean;
  /** The file is left alone if another program has it open for writing. */
  yieldsToWriters: boolean;
  /** The file has more than one name. */
  isLinked: boolean;
  isExact: boolean;
  /** The gain that the index is to hold afterwards. Null if the file has to be scanned again. */
  stored: StoredGain | null;
  /** The sketch of the result, but for its digest, which the write gives. */
  sketch: Omit<Sketch, 'digest'>;
  /** What has been read of the file as it is. */
  cache: ReadCache;
  /** The covers that the plan has not read, and that the second reader need not. Only a write in place has any. */
  masks: Splice[];
  note: string | null;
}

interface WriteTerms
  extends Pick<Settings, 'keepMtime' | 'hardLinks'>, Pick<Intent, 'undoes'>, Pick<Plan, 'yieldsToWriters'> {
  /** Null in a dry run. */
  batch: number | null;
}

function asSeenBy({ masks = [] }: Draft, { file }: Subject): ByteSource {
  return spliced(file, masks);
}

function dryReport(subject: Subject, draft: Draft, isInPlace: boolean): Report {
  const { path, format } = subject;
  const file = asSeenBy(draft, subject);
  const [before, after] = [readStoredGain(file, format), readStoredGain(patched(draft.base, draft.patches), format)];
  const db = draft.steps && draft.steps * bakerFor(format).stepDb;
  const shift = db ? `The audio itself changes by ${db > 0 ? '+' : ''}${db.toFixed(2)} dB.` : null;
  return {
    ...report(path, 'planned', draft.note ?? shift),
    changes: fieldChanges(before.fields, after.fields),
    forecast: forecastOf(before.stored, after.stored, db, isInPlace ? 0 : file.size),
  };
}

/** The gain fields on both sides of the write. An exact undo has them on record, unless that is of library format 2. */
function gainAround(
  file: ByteSource,
  result: ByteSource,
  format: Format,
  reversed: Change | undefined,
): Pick<Change, 'fieldsBefore' | 'fieldsAfter'> & { stored: StoredGain } {
  const isRecorded = reversed?.origin !== undefined;
  const { stored, fields } = isRecorded
    ? storedGainOf(result, format, reversed.fieldsBefore)
    : readStoredGain(result, format);
  // There is no redo, so nothing has to be able to spell the fields that an undo removes.
  const fieldsBefore = isRecorded
    ? reversed.fieldsAfter.map((field) => ({ ...field, raw: '' }))
    : editorFor(format).read(file);
  return { stored, fieldsBefore, fieldsAfter: fields };
}

function complete(subject: Subject, draft: Draft | Report, terms: WriteTerms): Plan | Report {
  if ('result' in draft) return draft;
  const { path, format, stats, exact, stamp, hasSureStamp, cache } = subject;
  const { yieldsToWriters } = terms;
  const { steps, patches, reverses, fulfils, masks = [], note = null } = draft;
  if (isEmpty(draft)) return report(path, 'unchanged', note);
  const obstacle = obstacleTo(subject, terms.hardLinks);
  if (obstacle) return report(path, 'skipped', obstacle);
  if (yieldsToWriters && isOpenForWriting(path, stats)) throw new OpenElsewhere();
  const isLinked = stats.nlink > 1;
  const keptLinks = isLinked && terms.hardLinks === 'keep';
  const isInPlace = movesNothing(draft) && (keptLinks || !isLinked);
  if (terms.batch === null) return dryReport(subject, draft, isInPlace);

  const { digest } = subject.sketch();
  const outcome = proveHarmless(subject, draft);
  const { stored, ...fields } = gainAround(asSeenBy(draft, subject), outcome.result, format, reverses?.change);
  const change: Change = {
    format,
    size: subject.file.size,
    digest,
    steps,
    patches,
    ...fields,
    keptMtime: terms.keepMtime,
    keptLinks,
    origin: { device: exact.device, createdMs: stats.birthtimeMs },
  };
  change.digestAfter = reverses?.change.digest ?? digestAfter(change);
  const intent: Intent = {
    batch: terms.batch,
    undoes: terms.undoes,
    path,
    inode: exact.inode,
    mtimeNs: exact.mtimeNs,
    token: isInPlace ? null : randomBytes(8).toString('hex'),
    audioBefore: subject.audio(),
    audioAfter: outcome.audio,
    change,
  };
  // Audio that was read for the plan is of use only to a copy, and an album's bake has too much of it to keep.
  if (steps !== 0 || (isInPlace && !subject.vouched)) cache.clear();
  const isIndexed = intent.audioAfter === intent.audioBefore && subject.indexed?.isCurrent;
  return {
    intent,
    stamp,
    hasSureStamp,
    yieldsToWriters,
    isLinked,
    isExact: reverses !== undefined,
    stored: isIndexed ? stored : null,
    sketch: { runs: outcome.runs, fulfils },
    cache,
    masks: isInPlace ? masks : [],
    note,
  };
}

function planUndo(subject: Subject, id: number, terms: OrderTerms, queries: JournalQueries): Plan | Report {
  const [standing] = queries.standingWith('id', [id]);
  if (!standing) return report(subject.path, 'unchanged', 'This change has been undone already.');
  const change = unpack<Change>(queries.change(id)!.record);
  return complete(subject, draftUndo(subject, change, { before: standing.audioBefore, after: standing.audioAfter }), {
    batch: terms.dryRun ? null : standing.batch,
    undoes: id,
    yieldsToWriters: true,
    keepMtime: change.keptMtime || terms.settings.keepMtime,
    hardLinks: change.keptLinks ? 'keep' : terms.settings.hardLinks,
  });
}

/** Reads the file and decides what to write, or says why nothing will be. Touches nothing. */
export function plan(order: Order, terms: OrderTerms, queries: JournalQueries): Plan | Report {
  const { settings, batch } = terms;
  return withSubject(order.path, queries, (subject) => {
    if (order.kind === 'undo') return planUndo(subject, order.change, terms, queries);
    if (subject.format === 'other') {
      const advice = order.kind === 'set' ? ' Export a copy at the right level instead.' : '';
      return report(order.path, 'skipped', `This kind of file has no place for gain tags.${advice}`);
    }
    const tagging = order.kind === 'set' ? draftSet(subject, order, settings) : null;
    const skipsUnfinished = settings.unfinished === 'skip';
    // The scan has just looked for unfinished files, so only one that is about to be written needs another look.
    const needsLook = skipsUnfinished && (tagging === null || 'result' in tagging || !isEmpty(tagging));
    const cause = needsLook ? whyArriving(subject, queries) : null;
    if (cause !== null) return unfinishedReport(order.path, cause);
    const { keepMtime, hardLinks } = settings;
    const draft = tagging ?? draftTags(subject, { kind: 'clear', style: settings });
    return complete(subject, draft, { batch, keepMtime, hardLinks, yieldsToWriters: skipsUnfinished });
  });
}
