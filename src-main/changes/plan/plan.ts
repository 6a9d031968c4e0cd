import { randomBytes } from 'node:crypto';
import type { StoredGain } from '../../../src-shared/gain-tags.ts';
import type { Settings } from '../../../src-shared/settings.ts';
import type { ByteSource } from '../../base/byte-source.ts';
import type { JournalQueries } from '../../library/store/journal-queries.ts';
import { editorFor, identify } from '../../tags/registry.ts';
import { fieldChanges } from '../../tags/edit/field-changes.ts';
import { fingerprint } from '../../tags/fingerprint.ts';
import { refusal } from '../../tags/refusals.ts';
import { readStoredGain } from '../../tags/stored-gain.ts';
import { report, type Order, type OrderGroup, type Report } from '../orders.ts';
import { patched } from '../patches.ts';
import { unpack, type Change, type Intent } from '../record.ts';
import { bakerFor } from '../shifted.ts';
import { digestOf } from '../versions.ts';
import { draftEdit, draftSet, draftUndo, isEmpty, type Draft } from './draft.ts';
import { obstacleTo } from './obstacles.ts';
import { withSubject, type Subject } from './subject.ts';

/** A write that is ready to be journalled and made. */
export interface Plan {
  intent: Intent;
  /** The file must still have this stamp when it is written. */
  stamp: string;
  /** Has more than one name. */
  isLinked: boolean;
  isExact: boolean;
  /** What the index is to hold afterwards. Null if it has to look for itself. */
  stored: StoredGain | null;
  note: string | null;
}

interface Terms extends Pick<Settings, 'keepMtime' | 'hardLinks'>, Pick<Intent, 'undoes'> {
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
  if (identify(result) === format && fingerprint(result, format) === audio) return audio;
  throw refusal('The file cannot be tagged safely: its audio could not be shown to stay the same.');
}

function complete(subject: Subject, draft: Draft | Report, terms: Terms): Plan | Report {
  if ('result' in draft) return draft;
  const { path, file, format, stats, stamp } = subject;
  const { steps, patches, isExact = false, note = null } = draft;
  if (isEmpty(draft)) return report(path, 'unchanged', note);
  const obstacle = obstacleTo(subject, terms.hardLinks);
  if (obstacle) return report(path, 'skipped', obstacle);
  const result = patched(draft.base, patches);
  if (terms.batch === null) return dryReport(subject, draft, result);

  const isLinked = stats.nlink > 1n;
  const keptLinks = isLinked && terms.hardLinks === 'keep';
  const movesNothing = steps === 0 && patches.every(({ before, after }) => before.length === after.length);
  const { stored, fields } = readStoredGain(result, format);
  const intent: Intent = {
    batch: terms.batch,
    undoes: terms.undoes,
    path,
    inode: String(stats.ino),
    mtimeNs: String(stats.mtimeNs),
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
    },
  };
  const isIndexed = steps === 0 && subject.indexedStamp === stamp;
  return { intent, stamp, isLinked, isExact, stored: isIndexed ? stored : null, note };
}

function planUndo(subject: Subject, id: number, group: OrderGroup, queries: JournalQueries): Plan | Report {
  const [standing] = queries.standingWith('id', [id]);
  if (!standing) return report(subject.path, 'unchanged', 'This change has been undone already.');
  const change = unpack<Change>(queries.change(id)!.record);
  return complete(subject, draftUndo(subject, change, { before: standing.audioBefore, after: standing.audioAfter }), {
    batch: group.dryRun ? null : standing.batch,
    undoes: id,
    keepMtime: change.keptMtime || group.settings.keepMtime,
    hardLinks: change.keptLinks ? 'keep' : group.settings.hardLinks,
  });
}

/** Reads the file and decides what to write, or says why nothing will be. Touches nothing. */
export function plan(order: Order, group: OrderGroup, queries: JournalQueries): Plan | Report {
  const { settings, batch } = group;
  return withSubject(order.path, queries, (subject) => {
    if (order.kind === 'undo') return planUndo(subject, order.change, group, queries);
    if (subject.format === 'other') {
      const advice = order.kind === 'set' ? ' Export a copy at the right level instead.' : '';
      return report(order.path, 'skipped', `This kind of file has no place for gain tags.${advice}`);
    }
    const draft =
      order.kind === 'set'
        ? draftSet(subject, order, settings)
        : draftEdit(subject, { kind: 'clear', style: settings });
    return complete(subject, draft, { batch, keepMtime: settings.keepMtime, hardLinks: settings.hardLinks });
  });
}
