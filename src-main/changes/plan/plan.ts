import { randomBytes } from 'node:crypto';
import type { StoredGain } from '../../../src-shared/gain-tags.ts';
import type { Settings } from '../../../src-shared/settings.ts';
import { isOpenForWriting } from '../../arrival/writers.ts';
import type { ByteSource } from '../../base/byte-source.ts';
import type { JournalQueries } from '../../library/store/journal-queries.ts';
import { editorFor, identify } from '../../tags/registry.ts';
import { fieldChanges } from '../../tags/edit/field-changes.ts';
import { fingerprint, hasSameAudio } from '../../tags/fingerprint.ts';
import { refusal } from '../../tags/refusals.ts';
import { readStoredGain } from '../../tags/stored-gain.ts';
import { report, type Order, type OrderTerms, type Report } from '../orders.ts';
import { patched } from '../patches.ts';
import { unpack, type Change, type Intent } from '../record.ts';
import { bakerFor } from '../shifted.ts';
import { unfinishedReport } from '../unfinished.ts';
import { digestOf } from '../versions.ts';
import { OpenElsewhere } from '../write/disk.ts';
import { draftEdit, draftSet, draftUndo, isEmpty, type Draft } from './draft.ts';
import { obstacleTo, whyArriving } from './obstacles.ts';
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
  note: string | null;
}

interface WriteTerms
  extends Pick<Settings, 'keepMtime' | 'hardLinks'>, Pick<Intent, 'undoes'>, Pick<Plan, 'yieldsToWriters'> {
  /** Null in a dry run. */
  batch: number | null;
}

function dryReport({ path, file, format }: Subject, draft: Draft, result: ByteSource): Report {
  const editor = editorFor(format);
  const changes = fieldChanges(editor.read(file), editor.read(result));
  const db = draft.steps && draft.steps * bakerFor(format).stepDb;
  const shift = db ? `The audio itself changes by ${db > 0 ? '+' : ''}${db.toFixed(2)} dB.` : null;
  return { ...report(path, 'planned', draft.note ?? shift), changes };
}

/** The fingerprint of the result, once it is proven that the patches leave the audio alone. */
function provenAudio(subject: Subject, { steps, base }: Draft, result: ByteSource): string {
  const { format } = subject;
  const audio = steps === 0 ? subject.audio() : fingerprint(base, format);
  if (identify(result) === format) {
    const after = fingerprint(result, format);
    // In a few odd files the fingerprint covers a tag, so the audio itself has to be compared.
    if (after === audio || hasSameAudio(base, result, format)) return after;
  }
  throw refusal('The file cannot be tagged safely: its audio could not be shown to stay the same.');
}

function complete(subject: Subject, draft: Draft | Report, terms: WriteTerms): Plan | Report {
  if ('result' in draft) return draft;
  const { path, file, format, stats, exact, stamp, hasSureStamp } = subject;
  const { yieldsToWriters } = terms;
  const { steps, patches, isExact = false, note = null } = draft;
  if (isEmpty(draft)) return report(path, 'unchanged', note);
  const obstacle = obstacleTo(subject, terms.hardLinks);
  if (obstacle) return report(path, 'skipped', obstacle);
  if (yieldsToWriters && isOpenForWriting(path, stats)) throw new OpenElsewhere();
  const result = patched(draft.base, patches);
  if (terms.batch === null) return dryReport(subject, draft, result);

  const isLinked = stats.nlink > 1;
  const keptLinks = isLinked && terms.hardLinks === 'keep';
  const movesNothing = steps === 0 && patches.every(({ before, after }) => before.length === after.length);
  const { stored, fields } = readStoredGain(result, format);
  const intent: Intent = {
    batch: terms.batch,
    undoes: terms.undoes,
    path,
    inode: exact.inode,
    mtimeNs: exact.mtimeNs,
    token: movesNothing && (keptLinks || !isLinked) ? null : randomBytes(8).toString('hex'),
    audioBefore: subject.audio(),
    audioAfter: isExact ? fingerprint(result, format) : provenAudio(subject, draft, result),
    change: {
      format,
      size: file.size,
      digest: digestOf(file),
      steps,
      patches,
      fieldsBefore: editorFor(format).read(file),
      fieldsAfter: fields,
      keptMtime: terms.keepMtime,
      keptLinks,
      origin: { device: exact.device, createdMs: stats.birthtimeMs },
    },
  };
  const isIndexed = intent.audioAfter === intent.audioBefore && subject.indexed?.isCurrent;
  return { intent, stamp, hasSureStamp, yieldsToWriters, isLinked, isExact, stored: isIndexed ? stored : null, note };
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
    const draft = tagging ?? draftEdit(subject, { kind: 'clear', style: settings });
    return complete(subject, draft, { batch, keepMtime, hardLinks, yieldsToWriters: skipsUnfinished });
  });
}
